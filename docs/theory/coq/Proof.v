(* From the pairs to the whole word, and the number of queries. *)

Require Import ZArith Lia List.
From Wordrec Require Import Statement Sums Blocks.
Import ListNotations.
Open Scope nat_scope.

Lemma same_blocks_tail zero one x v w : same_blocks zero one (x :: v) (x :: w) -> same_blocks zero one v w.
Proof. intros H i. pose proof (H i). pose proof (H (S i)). cbn [block] in *. destruct (x =? one); lia. Qed.

Lemma first_blocks_differ x y v w : x <> y -> block x y (x :: v) 0 <> block x y (y :: w) 0.
Proof.
  intros H. apply Nat.eqb_neq in H. cbn [block delta]. rewrite H, !Nat.eqb_refl.
  pose proof (block_nonneg x y v 0). lia.
Qed.

(* Step 6 of the manual. *)
Lemma pairs_decide k v : forall w, is_over k v -> is_over k w ->
  (forall x, x < k -> count v [x] = count w [x]) ->
  (forall x y, x < k -> y < k -> x <> y -> same_blocks x y v w \/ same_blocks y x v w) -> v = w.
Proof.
  induction v as [|x v IH]; intros [|y w] Hv Hw Hletters Hpairs; [reflexivity | | |].
  - specialize (Hletters y (Hw y (in_eq _ _))). rewrite count_letter, Nat.eqb_refl in Hletters. simpl in *. lia.
  - specialize (Hletters x (Hv x (in_eq _ _))). rewrite count_letter, Nat.eqb_refl in Hletters. simpl in *. lia.
  - destruct (Nat.eq_dec x y) as [->|Hne].
    + f_equal. apply IH.
      * intros a Ha. now apply Hv, in_cons.
      * intros a Ha. now apply Hw, in_cons.
      * intros a Ha. specialize (Hletters a Ha). rewrite !count_letter in Hletters. lia.
      * intros a b Ha Hb Hab. destruct (Hpairs a b Ha Hb Hab); [left | right]; eapply same_blocks_tail; eauto.
    + exfalso. destruct (Hpairs x y (Hv x (in_eq _ _)) (Hw y (in_eq _ _)) Hne) as [H|H].
      * exact (first_blocks_differ x y v w Hne (H 0)).
      * apply (first_blocks_differ y x w v); auto.
Qed.

Lemma in_pairs k x y : x < y < k -> In (x, y) (pairs k).
Proof. intros H. apply in_flat_map. exists x. split; [|apply in_map]; apply in_seq; lia. Qed.

Lemma answers_decide k v w :
  is_over k v -> is_over k w -> (forall u, In u (count_log k w) -> count v u = count w u) -> v = w.
Proof.
  unfold count_log, queries. intros Hv Hw Hanswers.
  assert (Hletters : forall x, x < k -> count v [x] = count w [x]).
  { intros x Hx. apply Hanswers, in_or_app. left. apply (in_map (fun letter => [letter])), in_seq. lia. }
  assert (Hpairs : forall x y, x < y < k -> same_blocks x y v w \/ same_blocks y x v w).
  { intros x y Hxy.
    destruct (count w [y] <=? count w [x]) eqn:Hrarer; [left | right];
      (apply pair_decides; [lia | apply Hletters; lia | apply Hletters; lia |]);
      intros u Hu; apply Hanswers, in_or_app; right; apply in_flat_map; exists (x, y);
      rewrite Hrarer; auto using in_pairs. }
  apply (pairs_decide k); auto. intros x y Hx Hy Hne.
  destruct (lt_dec x y); [|apply or_comm]; apply Hpairs; lia.
Qed.

Lemma side_length m b q : length (side m b q) <= q.
Proof. unfold side. destruct (Nat.leb_spec b q); rewrite map_length, seq_length; lia. Qed.

Lemma pair_length zero one z m n : z <= n -> length (pair_queries zero one z m) <= 2 * Nat.log2 n + 4.
Proof.
  intros H. apply Nat.log2_le_mono in H. unfold pair_queries. rewrite app_length, !map_length.
  pose proof (side_length m (m / 2) (Nat.log2 z + 2)). pose proof (side_length m (m - m / 2) (Nat.log2 z + 2)). lia.
Qed.

Lemma pairs_length k : length (pairs k) = k * (k - 1) / 2.
Proof.
  assert (H : forall n s, s + n = k ->
    2 * length (flat_map (fun x => map (fun y => (x, y)) (seq (x + 1) (k - x - 1))) (seq s n)) + n = n * n).
  { induction n; intros s Hs; [reflexivity|]. cbn [seq flat_map]. rewrite app_length, map_length, seq_length.
    specialize (IHn (S s)). lia. }
  specialize (H k 0 eq_refl). apply Nat.div_unique_exact; [lia|]. unfold pairs. nia.
Qed.

Lemma flat_map_bound {A B} (f : A -> list B) most l :
  (forall x, length (f x) <= most) -> length (flat_map f l) <= length l * most.
Proof. intros H. induction l as [|x l]; simpl; [|rewrite app_length; specialize (H x)]; lia. Qed.

Lemma letter_bound w x : count w [x] <= length w.
Proof. induction w as [|y w]; [auto|]. rewrite count_letter. destruct (y =? x); cbn [length]; lia. Qed.

Theorem theorem_1_holds : theorem_1.
Proof.
  intros k w Hw. split; [|intros v Hv; now apply answers_decide].
  unfold count_log, queries. rewrite app_length, map_length, seq_length, <- pairs_length.
  apply Nat.add_le_mono_l, flat_map_bound. intros [x y].
  destruct (count w [y] <=? count w [x]); apply pair_length, letter_bound.
Qed.
