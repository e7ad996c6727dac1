(* The heart of the proof: small integers under halving weights are 0 if their first q moments are. *)

Require Import ZArith Lia.
From Wordrec Require Import Sums.
Open Scope Z_scope.

Fixpoint N (q j : nat) : Z := match q with O => delta j | S q' => N q' j - 3 * sum j (N q') end.

(* Step 2 of the manual: N is small. *)

Fixpoint energy (x : nat -> Z) (j : nat) : Z := match j with O => 0 | S j' => 4 * (energy x j' + x j' * x j') end.

Lemma energy_nonneg x j : 0 <= energy x j.
Proof. induction j; cbn [energy]; [|pose proof (Z.square_nonneg (x j))]; lia. Qed.

Lemma energy_step q j : energy (N (S q)) j + 12 * (sum j (N q) * sum j (N q)) = 4 * energy (N q) j.
Proof.
  induction j; [reflexivity|]. cbn [energy sum].
  change (N (S q) j) with (N q j - 3 * sum j (N q)). lia.
Qed.

Lemma energy_bound q j : energy (N q) (S j) <= 4 * (pow2 q * pow2 j * (pow2 q * pow2 j)).
Proof.
  induction q.
  - induction j; [now cbv|]. cbn [energy N delta pow2] in *. lia.
  - pose proof (energy_step q (S j)). pose proof (Z.square_nonneg (sum (S j) (N q))). cbn [pow2]. lia.
Qed.

Lemma N_bound q j : Z.abs (N q j) <= pow2 q * pow2 j.
Proof.
  pose proof (energy_bound q j) as H. cbn [energy] in H. pose proof (energy_nonneg (N q) j).
  apply Z.square_le_simpl_nonneg.
  - pose proof (pow2_pos q). pose proof (pow2_pos j). nia.
  - rewrite Z.abs_square. lia.
Qed.

(* Step 3: 4^q delta - N is a combination of the first q binomials. *)

Inductive span (q : nat) : (nat -> Z) -> Prop :=
| span_zero f : (forall j, f j = 0) -> span q f
| span_binom f a : (a < q)%nat -> (forall j, f j = binom j a) -> span q f
| span_combine f g h c : span q g -> span q h -> (forall j, f j = g j + c * h j) -> span q f.

Lemma span_wider q f : span q f -> span (S q) f.
Proof.
  induction 1; [apply span_zero | apply span_binom with a | apply span_combine with g h c]; auto.
Qed.

Lemma span_sums q f : span q f -> span (S q) (fun j => sum j f).
Proof.
  induction 1.
  - apply span_zero. intros. now apply sum_zero.
  - apply span_binom with (S a); [lia|]. intros. rewrite <- sum_binom. now apply sum_ext.
  - eapply span_combine with (c := c); [exact IHspan1 | exact IHspan2 |].
    intros. cbv beta. rewrite <- sum_scale, <- sum_add. now apply sum_ext.
Qed.

Definition P (q j : nat) : Z := pow2 q * pow2 q * delta j - N q j.

Lemma P_step q j : P (S q) j = P q j + 3 * (pow2 q * pow2 q) - 3 * sum j (P q).
Proof.
  assert (Hdelta : sum j delta = 1 - delta j) by (induction j; cbn [sum delta]; lia).
  unfold P. rewrite sum_sub, sum_scale, Hdelta. cbn [N pow2]. lia.
Qed.

Lemma P_in_span q : span q (P q).
Proof.
  induction q.
  - apply span_zero. intros. unfold P. cbn [pow2 N]. lia.
  - apply span_combine with (fun j => P q j + 3 * (pow2 q * pow2 q)) (fun j => sum j (P q)) (-3).
    + apply span_combine with (P q) (fun j => binom j 0) (3 * (pow2 q * pow2 q)).
      * now apply span_wider.
      * apply span_binom with O; auto; lia.
      * intros. rewrite binom_0. lia.
    + now apply span_sums.
    + intros. rewrite P_step. lia.
Qed.

(* Step 4: the first term is 0, and then the others. *)

Definition has_no_moments (q n : nat) (e : nat -> Z) := forall a, (a < q)%nat -> sum n (fun i => e i * binom i a) = 0.

Lemma span_vanishes q n e f : has_no_moments q n e -> span q f -> sum n (fun i => e i * f i) = 0.
Proof.
  intros He. induction 1 as [f Hf | f a Ha Hf | f g h c _ Hg _ Hh Hf].
  - apply sum_zero. intros. rewrite Hf. lia.
  - rewrite <- (He a Ha). apply sum_ext. intros. now rewrite Hf.
  - rewrite (sum_ext _ _ (fun i => e i * g i + c * (e i * h i))) by (intros; rewrite Hf; lia).
    rewrite sum_add, sum_scale, Hg, Hh. lia.
Qed.

Definition halves (W : nat -> Z) := forall j, 0 <= 2 * W (S j) <= W j.

Lemma halves_bound W j : halves W -> 0 <= W j /\ W j * pow2 j <= W O.
Proof.
  intros H. split; [specialize (H j); lia|].
  induction j; cbn [pow2]; [lia|]. specialize (H j). pose proof (pow2_pos j). nia.
Qed.

Lemma first_vanishes q n d W :
  halves W -> 0 < W O -> sum (S n) (fun i => Z.abs (d i)) < pow2 q ->
  has_no_moments q (S n) (fun i => d i * W i) -> d O = 0.
Proof.
  intros HW Hpos Hsmall Hmoments. pose proof (pow2_pos q) as Hq.
  assert (Hfirst : pow2 q * W O * (pow2 q * d O) = sum (S n) (fun i => d i * W i * N q i)).
  { pose proof (span_vanishes _ _ _ _ Hmoments (P_in_span q)) as H. cbv beta in H.
    rewrite (sum_ext _ _ (fun i => d i * W i * (pow2 q * pow2 q * delta i) - d i * W i * N q i)) in H
      by (intros; unfold P; lia).
    rewrite sum_sub, (sum_single _ _ O) in H; [cbn [delta] in H; lia | lia |].
    intros [|i]; cbn [delta]; lia. }
  assert (Hrest : Z.abs (sum (S n) (fun i => d i * W i * N q i)) <= pow2 q * W O * sum (S n) (fun i => Z.abs (d i))).
  { rewrite <- sum_scale. eapply Z.le_trans; [apply sum_abs | apply sum_le]. intros i.
    destruct (halves_bound W i HW). pose proof (N_bound q i).
    rewrite !Z.abs_mul, (Z.abs_eq (W i)) by assumption.
    assert (W i * Z.abs (N q i) <= W i * (pow2 q * pow2 i)) by now apply Z.mul_le_mono_nonneg_l.
    assert (pow2 q * (W i * pow2 i) <= pow2 q * W O) by (apply Z.mul_le_mono_nonneg_l; lia).
    rewrite <- Z.mul_assoc, (Z.mul_comm (Z.abs (d i))). apply Z.mul_le_mono_nonneg_r; lia. }
  assert (Hscale : 0 < pow2 q * W O) by now apply Z.mul_pos_pos.
  rewrite <- Hfirst, Z.abs_mul, (Z.abs_eq (pow2 q * W O)), <- Z.mul_le_mono_pos_l in Hrest by lia.
  clear - Hrest Hsmall Hq. nia.
Qed.

Lemma shift_moments q n e : e O = 0 -> has_no_moments q (S n) e -> has_no_moments q n (fun i => e (S i)).
Proof.
  intros H0 H a. induction a; intros Ha; specialize (H _ Ha); rewrite sum_first, H0 in H; cbn [binom] in H.
  - rewrite (sum_ext _ _ (fun i => e (S i) * 1)) by (intros; now rewrite binom_0). lia.
  - rewrite (sum_ext _ _ (fun i => e (S i) * binom i a + e (S i) * binom i (S a))), sum_add in H by (intros; lia).
    lia.
Qed.

Lemma moments_decide q i : forall n d W,
  halves W -> sum n (fun j => Z.abs (d j)) < pow2 q -> has_no_moments q n (fun j => d j * W j) ->
  (i < n)%nat -> 0 < W i -> d i = 0.
Proof.
  induction i; intros [|n] d W HW Hsmall Hmoments Hi Hpos; try lia.
  - eapply first_vanishes; eauto.
  - assert (H0 : d O = 0).
    { eapply first_vanishes; eauto.
      destruct (halves_bound W (S i) HW) as [_ H]. pose proof (Z.mul_pos_pos _ _ Hpos (pow2_pos (S i))). lia. }
    apply (IHi n (fun j => d (S j)) (fun j => W (S j))); try lia.
    + intros j. apply HW.
    + rewrite sum_first in Hsmall. lia.
    + apply (shift_moments q n (fun j => d j * W j)); [lia | assumption].
Qed.
