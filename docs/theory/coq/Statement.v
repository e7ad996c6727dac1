(* Theorem 1 of log-queries.md. To know what the machine has checked, this file is all that you need to read.

   All numbers are natural numbers, and "/" and "log2" round down. [x; y] is a list, x :: l puts x before the
   list l, and ++ joins two lists. "seq s n" lists the n numbers from s on. "map f l" applies f to each item of l,
   and "flat_map f l" also joins the resulting lists. *)

Require Import Arith List.
Import ListNotations.

(* A word over k letters is a list of numbers below k. *)
Definition word := list nat.
Definition is_over (k : nat) (w : word) := forall letter, In letter w -> letter < k.

(* The number of ways to pick u as a scattered subword of w: w's first letter is either left out, or it is u's. *)
Fixpoint count (w u : word) : nat :=
  match w, u with
  | _, [] => 1
  | [], _ => 0
  | x :: w', y :: u' => count w' u + (if x =? y then count w' u' else 0)
  end.

(* The word 1^a 0 1^t, in two given letters. *)
Definition probe (zero one a t : nat) : word := repeat one a ++ [zero] ++ repeat one t.

(* The exponents (a, t) that read the first b blocks beside m ones: one for each block, or else q moments. *)
Definition side (m b q : nat) : list (nat * nat) :=
  if b <=? q then map (fun i => (i, m - i)) (seq 0 b)
  else map (fun a => (a, m - b + 1)) (seq 0 q).

(* The queries for a pair of letters with z zeros and m ones: the left side, and then the right one in reverse. *)
Definition pair_queries (zero one z m : nat) : list word :=
  let q := Nat.log2 z + 2 in
  map (fun '(a, t) => probe zero one a t) (side m (m / 2) q) ++
  map (fun '(a, t) => probe zero one t a) (side m (m - m / 2) q).

(* All pairs x < y of letters. *)
Definition pairs (k : nat) : list (nat * nat) :=
  flat_map (fun x => map (fun y => (x, y)) (seq (x + 1) (k - x - 1))) (seq 0 k).

(* The queries of count-log. They depend only on how often each letter occurs, which the first k of them ask.
   In a pair, "one" is the rarer letter, or on a tie the later one. *)
Definition queries (k : nat) (often : nat -> nat) : list word :=
  map (fun letter => [letter]) (seq 0 k) ++
  flat_map (fun '(x, y) => if often y <=? often x then pair_queries x y (often x) (often y)
                           else pair_queries y x (often y) (often x)) (pairs k).

Definition count_log (k : nat) (w : word) : list word := queries k (fun letter => count w [letter]).

(* There are few queries, and no other word, of any length, gives the same answers to them. *)
Definition theorem_1 :=
  forall (k : nat) (w : word), is_over k w ->
    length (count_log k w) <= k + k * (k - 1) / 2 * (2 * Nat.log2 (length w) + 4) /\
    forall v : word, is_over k v -> (forall u, In u (count_log k w) -> count v u = count w u) -> v = w.
