(* Small facts about lists and their sums, beyond those of soundness.v. *)

From Coq Require Export Bool Lia Lqa Qround.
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

(* `without` is the difference of sets. *)
Lemma without_in i l gone : In i (without l gone) <-> In i l /\ ~ In i gone.
Proof. unfold without. rewrite filter_In. destruct (mem_spec i gone); cbn; intuition easy. Qed.

(* A filter keeps a whole list, or makes it shorter. *)
Lemma filter_all_or_shorter {A} (p : A -> bool) l : filter p l = l \/ (length (filter p l) < length l)%nat.
Proof.
  induction l as [|a l [same|shorter]]; cbn; [now left| |]; destruct (p a); cbn; rewrite ?same; auto with arith.
Qed.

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

  (* Between two lists of terms lies a third with any sum that is between theirs. *)
  Lemma sum_between l low high q : (forall a, In a l -> low a <= high a) -> sum l low <= q < sum l high ->
    exists f, (forall a, In a l -> low a <= f a <= high a) /\ sum l f == q.
  Proof.
    intros ordered between. set (t := (q - sum l low) / (sum l high - sum l low)).
    assert (share : t * (sum l high - sum l low) == q - sum l low) by (unfold t; field; lra).
    assert (0 <= t <= 1) by nra.
    exists (fun a => low a + t * (high a - low a)). split; [intros a i%ordered; nra|].
    rewrite sum_plus, sum_times, sum_minus. lra.
  Qed.
End Sums.
