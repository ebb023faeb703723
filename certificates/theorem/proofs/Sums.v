(* Small facts about lists, sums and whole numbers, beyond those of soundness.v. *)

From Coq Require Export Bool Lia Lqa Nnat Qround.
From Coq Require Import Permutation.
From VCHC Require Export Algorithm.

(* Lets `rewrite` and `transitivity` work with <=. *)
#[global] Instance Qle_preorder : RelationClasses.PreOrder Qle.
Proof. split; [exact Qle_refl|exact Qle_trans]. Qed.

(** * Tests and what they say *)

(* `mem` decides membership. *)
Lemma mem_spec i l : reflect (In i l) (mem i l).
Proof. apply exists_in. Qed.

(* `<?` decides the order. *)
Lemma less_spec a b : BoolSpec (a < b) (b <= a) (a <? b).
Proof. unfold less. now destruct (compared b a); constructor. Qed.

(* The same, for rewriting. *)
Lemma less_iff a b : (a <? b) = true <-> a < b.
Proof. destruct (less_spec a b); split; try easy. lra. Qed.

(* The tests `distinct` and `among` of soundness.v pass whenever they should. *)
Lemma nodup_distinct l : NoDup l -> distinct l = true.
Proof. intro. apply Nat.leb_le, NoDup_incl_length; [easy|]. intro. apply unique_in. Qed.

Lemma in_among l i : In i l -> among l i = true.
Proof.
  unfold among. induction l as [|j l IH]; intros []; cbn [fold_right]; rewrite get_put;
    destruct (N.eqb_spec j i); auto; easy.
Qed.

(* `without` is the difference of sets. *)
Lemma without_in i l gone : In i (without l gone) <-> In i l /\ ~ In i gone.
Proof. unfold without. rewrite filter_In. destruct (mem_spec i gone); cbn; intuition easy. Qed.

(* A filter keeps a whole list, or makes it shorter. *)
Lemma filter_all_or_shorter {A} (p : A -> bool) l : filter p l = l \/ (length (filter p l) < length l)%nat.
Proof.
  induction l as [|a l [same|shorter]]; cbn; [now left| |]; destruct (p a); cbn; rewrite ?same; auto with arith.
Qed.

(* It keeps the whole list if every item passes. *)
Lemma filter_all {A} (p : A -> bool) l : (forall a, In a l -> p a = true) -> filter p l = l.
Proof. induction l as [|a l IH]; cbn; intro all; [easy|]. rewrite all, IH; auto. Qed.

(* If each item passes or fails, then one fails or all pass. *)
Lemma one_or_all {A} (fails passes : A -> Prop) l : (forall a, In a l -> fails a \/ passes a) ->
  (exists a, In a l /\ fails a) \/ (forall a, In a l -> passes a).
Proof.
  induction l as [|a l IH]; intro decided; [now right|].
  destruct (decided a (or_introl eq_refl)) as [?|?]; [left; exists a; cbn; auto|].
  destruct IH as [(b & ? & ?)|all]; [auto using in_cons|left; exists b; cbn; auto|].
  right. intros b [<-|?]; auto.
Qed.

(* A list that is not empty has an item at which f is least. *)
Lemma least_item {A} (f : A -> Q) l : l <> [] -> exists a, In a l /\ forall b, In b l -> f a <= f b.
Proof.
  induction l as [|a [|a' l] IH]; intro some; [easy| |].
  - exists a. split; [now left|]. intros b [<-|[]]. lra.
  - destruct IH as (m & i & least); [easy|]. destruct (Qlt_le_dec (f a) (f m)).
    + exists a. split; [now left|]. intros b [<-|j%least]; lra.
    + exists m. split; [now right|]. intros b [<-|j%least]; lra.
Qed.

(** * Sums *)

Section Sums.
  Context {A : Type}.
  Implicit Types (l : list A) (f g : A -> Q).

  (* A sum of zeros is 0. *)
  Lemma sum_null l f : (forall a, In a l -> f a == 0) -> sum l f == 0.
  Proof. intro zero. rewrite <- (sum_zero l). now apply sum_eq. Qed.

  (* A sum of differences is the difference of the sums. *)
  Lemma sum_minus l f g : sum l (fun a => f a - g a) == sum l f - sum l g.
  Proof. induction l; cbn; lra. Qed.

  (* A sum of equal terms is a product. *)
  Lemma sum_constant l q : sum l (fun _ => q) == inject_Z (Z.of_nat (length l)) * q.
  Proof.
    induction l as [|a l IH]; cbn [sum length]; [now rewrite Qmult_0_l|].
    rewrite Nat2Z.inj_succ, <- Z.add_1_r, inject_Z_plus, IH. change (inject_Z 1) with 1. lra.
  Qed.

  (* If no term is larger, the sum falls short by at least as much as any one term does. *)
  Lemma sum_gap l f g a : (forall b, In b l -> f b <= g b) -> In a l -> sum l f + (g a - f a) <= sum l g.
  Proof.
    intros below i. enough (g a - f a <= sum l g - sum l f) by lra.
    rewrite <- sum_minus. apply (sum_one l (fun b => g b - f b) a i). intros b j%below. lra.
  Qed.

  (* A positive sum has a positive term. *)
  Lemma positive_term l f : 0 < sum l f -> exists a, In a l /\ 0 < f a.
  Proof.
    intro positive. destruct (one_or_all (fun a => 0 < f a) (fun a => f a <= 0) l) as [|none]; trivial.
    - intros a _. destruct (Qlt_le_dec 0 (f a)); auto.
    - apply sum_le in none. rewrite sum_zero in none. lra.
  Qed.
End Sums.

(* The order of the items does not matter. *)
Lemma sum_same_items {A} (l l' : list A) f : NoDup l -> NoDup l' -> (forall a, In a l <-> In a l') ->
  sum l f == sum l' f.
Proof.
  intros once once' same. pose proof (NoDup_Permutation once once' same) as reordered. clear - reordered.
  induction reordered; cbn; lra.
Qed.

(** * Whole numbers among the rationals *)

(* Lets `rewrite` work under `whole`. *)
#[global] Instance whole_proper : Morphisms.Proper (Morphisms.respectful Qeq iff) whole.
Proof. intros a b same. split; intros [n ?]; exists n; lra. Qed.

(* The operations of the algorithm's flows and moves keep numbers whole. `auto with whole` puts these together. *)
Lemma whole_integer n : whole (n # 1).
Proof. now exists n. Qed.
Lemma whole_as_Q n : whole (as_Q n).
Proof. apply whole_integer. Qed.
Lemma whole_plus a b : whole a -> whole b -> whole (a + b).
Proof. intros [m ->] [n ->]. rewrite <- inject_Z_plus. apply whole_integer. Qed.
Lemma whole_minus a b : whole a -> whole b -> whole (a - b).
Proof. intros ? [n ->]. apply whole_plus, whole_integer. easy. Qed.
Lemma whole_times a b : whole a -> whole b -> whole (a * b).
Proof. intros [m ->] [n ->]. apply whole_integer. Qed.
Lemma whole_min a b : whole a -> whole b -> whole (Qmin a b).
Proof. now destruct (Q.min_spec a b) as [[_ ->]|[_ ->]]. Qed.
Lemma whole_if (test : bool) a b : whole a -> whole b -> whole (if test then a else b).
Proof. now destruct test. Qed.
Lemma whole_sum {A} (l : list A) f : (forall a, In a l -> whole (f a)) -> whole (sum l f).
Proof. apply sum_whole. Qed.

#[global] Hint Resolve whole_integer whole_as_Q whole_plus whole_minus whole_times whole_min whole_if whole_sum : whole.

(* Different whole numbers are at least 1 apart. *)
Lemma whole_gap a b : whole a -> whole b -> a < b -> a + 1 <= b.
Proof. intros [m ->] [n ->]. change 1 with (inject_Z 1). rewrite <- inject_Z_plus, <- Zlt_Qlt, <- Zle_Qle. lia. Qed.

(* Between two lists of terms lies a third with any sum that is between theirs. It raises one term after the other,
   as the paper's proof of Lemma 6 does, so it is whole if the bounds and the sum are. *)
Lemma sum_between (l : list N) low high : NoDup l -> (forall a, In a l -> low a <= high a) ->
  forall q, sum l low <= q <= sum l high ->
  exists f, (forall a, In a l -> low a <= f a <= high a) /\ sum l f == q /\
    (whole q -> (forall a, In a l -> whole (low a) /\ whole (high a)) -> forall a, In a l -> whole (f a)).
Proof.
  induction 1 as [|a l new _ IH]; cbn [sum In]; intros ordered q between.
  { exists low. repeat split; tauto || lra. }
  set (first := Qmin (high a) (q - sum l low)).
  assert (low a <= first <= high a /\ sum l low <= q - first <= sum l high) as [fits rest].
  { assert (low a <= high a /\ sum l low <= sum l high) by auto using sum_le.
    unfold first. destruct (Q.min_spec (high a) (q - sum l low)); lra. }
  destruct (IH (fun b i => ordered b (or_intror i)) _ rest) as (f & bounded & size & stays_whole).
  exists (fun b => if (a =? b)%N then first else f b). split; [|split].
  - intro b. destruct (N.eqb_spec a b) as [<-|]; [easy|]. intros [|]; [easy|auto].
  - rewrite N.eqb_refl, (sum_eq _ _ f); [lra|]. intros b i. now destruct (N.eqb_spec a b) as [<-|].
  - intros ? bounds b. assert (whole first).
    { apply whole_min, whole_minus, whole_sum; trivial; intros; apply bounds; auto. }
    destruct (N.eqb_spec a b); [easy|]. intros [|]; [easy|]. apply stays_whole; auto with whole.
Qed.
