(* Finite sums, binomials and powers of two, with values in the integers. *)

Require Import ZArith Lia.
Open Scope Z_scope.

(* f 0 + ... + f (n - 1) *)
Fixpoint sum (n : nat) (f : nat -> Z) : Z := match n with O => 0 | S n' => sum n' f + f n' end.

Lemma sum_ext n f g : (forall i, (i < n)%nat -> f i = g i) -> sum n f = sum n g.
Proof. induction n; simpl; intros H; [reflexivity | rewrite IHn, H; auto]. Qed.

Lemma sum_le n f g : (forall i, f i <= g i) -> sum n f <= sum n g.
Proof. intros H; induction n; simpl; [|specialize (H n)]; lia. Qed.

Lemma sum_zero n f : (forall i, (i < n)%nat -> f i = 0) -> sum n f = 0.
Proof. induction n; simpl; intros H; [reflexivity | rewrite IHn, H; auto]. Qed.

Lemma sum_add n f g : sum n (fun i => f i + g i) = sum n f + sum n g.
Proof. induction n; simpl; lia. Qed.

Lemma sum_sub n f g : sum n (fun i => f i - g i) = sum n f - sum n g.
Proof. induction n; simpl; lia. Qed.

Lemma sum_scale n c f : sum n (fun i => c * f i) = c * sum n f.
Proof. induction n; simpl; lia. Qed.

Lemma sum_abs n f : Z.abs (sum n f) <= sum n (fun i => Z.abs (f i)).
Proof. induction n; simpl; lia. Qed.

Lemma sum_first n f : sum (S n) f = f O + sum n (fun i => f (S i)).
Proof. induction n; simpl in *; lia. Qed.

Lemma sum_single n f j : (j < n)%nat -> (forall i, (i < n)%nat -> i <> j -> f i = 0) -> sum n f = f j.
Proof.
  induction n; simpl; intros Hj H; [lia|].
  destruct (Nat.eq_dec j n) as [->|].
  - rewrite sum_zero; [lia | intros; apply H; lia].
  - rewrite IHn, (H n); auto; lia.
Qed.

Lemma sum_reverse m f : sum (S m) (fun i => f (m - i)%nat) = sum (S m) f.
Proof.
  induction m; [reflexivity|].
  rewrite sum_first. cbn [Nat.sub]. rewrite IHm. simpl. lia.
Qed.

Definition delta (i : nat) : Z := match i with O => 1 | S _ => 0 end.

Fixpoint pow2 (n : nat) : Z := match n with O => 1 | S n' => 2 * pow2 n' end.

Lemma pow2_pos n : 0 < pow2 n.
Proof. induction n; cbn [pow2]; lia. Qed.

Lemma pow2_nat n : pow2 n = Z.of_nat (2 ^ n).
Proof. induction n; cbn [pow2 Nat.pow]; lia. Qed.

Fixpoint binom (n k : nat) : Z :=
  match n, k with
  | _, O => 1
  | O, S _ => 0
  | S n', S k' => binom n' k' + binom n' k
  end.

Lemma binom_0 n : binom n 0 = 1.
Proof. now destruct n. Qed.

Lemma binom_nonneg n : forall k, 0 <= binom n k.
Proof. induction n; intros [|k]; simpl; auto with zarith. Qed.

Lemma binom_above n : forall k, (n < k)%nat -> binom n k = 0.
Proof. induction n; intros [|k] H; simpl; try lia. rewrite !IHn; lia. Qed.

Lemma binom_pos n : forall k, (k <= n)%nat -> 0 < binom n k.
Proof.
  induction n; intros [|k] H; simpl; try lia.
  pose proof (IHn k). pose proof (binom_nonneg n (S k)). lia.
Qed.

Lemma binom_ratio n : forall k, (Z.of_nat k + 1) * binom n (S k) = (Z.of_nat n - Z.of_nat k) * binom n k.
Proof.
  induction n; intros [|k]; cbn [binom]; try lia.
  - specialize (IHn O). rewrite binom_0 in *. lia.
  - pose proof (IHn k). pose proof (IHn (S k)). rewrite !Nat2Z.inj_succ in *. lia.
Qed.

Lemma binom_doubles n t : (n < 2 * t)%nat -> 2 * binom n t <= binom (S n) t.
Proof.
  destruct t as [|t]; [lia|]. intros H. cbn [binom].
  pose proof (binom_ratio n t). pose proof (binom_nonneg n t).
  assert ((Z.of_nat n - Z.of_nat t) * binom n t <= (Z.of_nat t + 1) * binom n t) by nia. nia.
Qed.

Lemma sum_binom j a : sum j (fun i => binom i a) = binom j (S a).
Proof. induction j; simpl; lia. Qed.
