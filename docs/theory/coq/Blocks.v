(* The queries of one pair of letters decide its blocks. *)

Require Import ZArith Lia List.
From Wordrec Require Import Statement Sums Moments.
Import ListNotations.
Open Scope Z_scope.

Lemma count_empty w : count w [] = 1%nat.
Proof. now destruct w. Qed.

Lemma count_letter x w y : count (x :: w) [y] = (count w [y] + if x =? y then 1 else 0)%nat.
Proof. simpl. now rewrite count_empty. Qed.

Lemma count_power y w : forall t, Z.of_nat (count w (repeat y t)) = binom (count w [y]) t.
Proof.
  induction w as [|x w IH]; intros [|t]; try reflexivity.
  - now rewrite binom_0.
  - rewrite count_letter. pose proof (IH t). pose proof (IH (S t)). cbn [repeat count] in *.
    destruct (x =? y)%nat; [rewrite Nat.add_1_r; cbn [binom] | rewrite !Nat.add_0_r]; lia.
Qed.

(* How many zeros of w have just i ones before them. *)
Fixpoint block (zero one : nat) (w : word) (i : nat) : Z :=
  match w with
  | [] => 0
  | x :: w' => if (x =? one)%nat then match i with O => 0 | S i' => block zero one w' i' end
               else (if (x =? zero)%nat then delta i else 0) + block zero one w' i
  end.

Lemma block_nonneg zero one w : forall i, 0 <= block zero one w i.
Proof.
  induction w as [|x w IH]; intros i; cbn [block]; [lia|].
  pose proof (IH i). destruct (x =? one)%nat, (x =? zero)%nat, i; cbn [delta]; auto; lia.
Qed.

Lemma block_past_end zero one w : forall i, (count w [one] < i)%nat -> block zero one w i = 0.
Proof.
  induction w as [|x w IH]; intros [|i]; try lia; [reflexivity|]. rewrite count_letter. cbn [block delta].
  destruct (x =? one)%nat, (x =? zero)%nat; intros; rewrite IH; lia.
Qed.

Definition weighed (m : nat) (s : nat -> Z) (a t : nat) := sum (S m) (fun i => s i * binom (m - i) t * binom i a).

(* Step 1 of the manual. *)
Lemma count_probe zero one t w : zero <> one ->
  forall a, Z.of_nat (count w (probe zero one a t)) = weighed (count w [one]) (block zero one w) a t.
Proof.
  intros Hne. unfold weighed, probe. induction w as [|x w IH]; intros a; [now destruct a|].
  rewrite count_letter. cbn [block]. destruct (Nat.eqb_spec x one) as [->|Hx].
  - rewrite Nat.add_1_r, sum_first. cbn [Nat.sub]. rewrite !Z.mul_0_l, Z.add_0_l.
    pose proof (IH a) as Ha. destruct a; cbn [repeat app count] in *.
    + destruct (Nat.eqb_spec one zero); [lia|]. rewrite Nat.add_0_r, Ha.
      apply sum_ext. intros. now rewrite !binom_0.
    + rewrite Nat.eqb_refl, Nat2Z.inj_add, Ha, IH, <- sum_add. apply sum_ext. intros. cbn [binom]. lia.
  - rewrite Nat.add_0_r. specialize (IH a). rewrite sum_first, Nat.sub_0_r in *.
    rewrite (sum_ext _ _ (fun i => block zero one w (S i) * binom (count w [one] - S i) t * binom (S i) a))
      by (intros; cbn [delta]; destruct (x =? zero)%nat; lia).
    pose proof (count_power one w t) as Hpower. apply Nat.eqb_neq in Hx.
    destruct a; cbn [repeat app count binom delta] in *; rewrite ?Hx; destruct (x =? zero)%nat; lia.
Qed.

Lemma count_zeros zero one w : zero <> one -> Z.of_nat (count w [zero]) = sum (S (count w [one])) (block zero one w).
Proof.
  intros Hne. change [zero] with (probe zero one 0 0). rewrite count_probe by assumption.
  apply sum_ext. intros. rewrite !binom_0. lia.
Qed.

Lemma side_decides m b q d :
  (2 * b <= m + 1)%nat -> sum (S m) (fun i => Z.abs (d i)) < pow2 q ->
  (forall a t, In (a, t) (side m b q) -> weighed m d a t = 0) -> forall i, (i < b)%nat -> d i = 0.
Proof.
  unfold side, weighed. intros Hb Hsmall H i Hi. destruct (b <=? q)%nat.
  - specialize (H i (m - i)%nat). rewrite (sum_single _ _ i) in H.
    + assert (Hzero : d i * binom (m - i) (m - i) * binom i i = 0).
      { apply H, in_map_iff. exists i. rewrite in_seq. split; auto; lia. }
      pose proof (binom_pos i i). pose proof (binom_pos (m - i) (m - i)). rewrite !Z.mul_eq_0 in Hzero. lia.
    + lia.
    + intros j Hj Hne. destruct (lt_dec j i); [rewrite (binom_above j) | rewrite (binom_above (m - j))]; lia.
  - apply (moments_decide q i (S m) d (fun j => binom (m - j) (m - b + 1))); try lia.
    + intros j. pose proof (binom_nonneg (m - S j) (m - b + 1)). split; [lia|]. destruct (lt_dec j m).
      * replace (m - j)%nat with (S (m - S j)) by lia. apply binom_doubles. lia.
      * rewrite !binom_above; lia.
    + intros a Ha. apply H, in_map_iff. exists a. rewrite in_seq. split; auto; lia.
    + apply binom_pos. lia.
Qed.

Lemma weighed_reverse m d a t : weighed m (fun i => d (m - i)%nat) a t = weighed m d t a.
Proof.
  unfold weighed. rewrite <- sum_reverse. apply sum_ext. intros. replace (m - (m - i))%nat with i by lia. lia.
Qed.

Lemma moments_suffice z : 2 * Z.of_nat z < pow2 (Nat.log2 z + 2).
Proof.
  rewrite pow2_nat, !Nat.add_succ_r, Nat.add_0_r. destruct z; [now cbv|].
  pose proof (Nat.log2_spec (S z)). cbn [Nat.pow] in *. lia.
Qed.

Definition same_blocks (zero one : nat) (v w : word) := forall i, block zero one v i = block zero one w i.

(* Step 5: both sides, and the block between them. *)
Lemma pair_decides zero one v w :
  zero <> one -> count v [zero] = count w [zero] -> count v [one] = count w [one] ->
  (forall u, In u (pair_queries zero one (count w [zero]) (count w [one])) -> count v u = count w u) ->
  same_blocks zero one v w.
Proof.
  intros Hne Hz Hm Hanswers.
  pose proof (count_zeros zero one v Hne) as Hv. pose proof (count_zeros zero one w Hne) as Hw. rewrite Hz, Hm in Hv.
  unfold pair_queries in Hanswers.
  set (m := count w [one]) in *. set (q := (Nat.log2 (count w [zero]) + 2)%nat) in *.
  set (d := fun i => block zero one v i - block zero one w i).
  assert (Hsmall : sum (S m) (fun i => Z.abs (d i)) < pow2 q).
  { apply Z.le_lt_trans with (sum (S m) (fun i => block zero one v i + block zero one w i)).
    - apply sum_le. intros i. pose proof (block_nonneg zero one v i). pose proof (block_nonneg zero one w i).
      unfold d. lia.
    - rewrite sum_add, <- Hv, <- Hw. pose proof (moments_suffice (count w [zero])). unfold q. lia. }
  assert (Hprobe : forall a t, count v (probe zero one a t) = count w (probe zero one a t) -> weighed m d a t = 0).
  { intros a t H. apply (f_equal Z.of_nat) in H. rewrite !count_probe, Hm in H by assumption.
    apply Z.sub_move_0_r in H. unfold weighed in *. rewrite <- sum_sub in H. rewrite <- H.
    apply sum_ext. intros. unfold d, m. lia. }
  assert (Hhalf : (2 * (m / 2) <= m <= 2 * (m / 2) + 1)%nat).
  { pose proof (Nat.div_mod m 2). pose proof (Nat.mod_upper_bound m 2). lia. }
  remember (m / 2)%nat as b.
  assert (Hleft : forall i, (i < b)%nat -> d i = 0).
  { apply (side_decides m b q); try lia.
    intros a t H. apply Hprobe, Hanswers, in_or_app. left. apply in_map_iff. now exists (a, t). }
  assert (Hright : forall i, (i < m - b)%nat -> d (m - i)%nat = 0).
  { apply (side_decides m (m - b) q); [lia | now rewrite (sum_reverse m (fun i => Z.abs (d i))) |].
    intros a t H. rewrite weighed_reverse. apply Hprobe, Hanswers, in_or_app. right. apply in_map_iff. now exists (a, t). }
  assert (Hsides : forall i, (i < S m)%nat -> i <> b -> d i = 0).
  { intros i Hi Hb. destruct (lt_dec i b); [auto|]. replace i with (m - (m - i))%nat by lia. apply Hright. lia. }
  assert (Hmiddle : d b = 0).
  { rewrite <- (sum_single (S m) d b) by (auto; lia). unfold d. rewrite sum_sub, <- Hv, <- Hw. lia. }
  intros i. destruct (lt_dec m i); [rewrite !block_past_end; unfold m in *; lia|].
  apply Z.sub_move_0_r. destruct (Nat.eq_dec i b) as [->|]; [exact Hmiddle | apply Hsides; lia].
Qed.
