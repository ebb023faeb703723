(* What the moves of Section 4 keep true, and that h* is a cover. *)

From VCHC Require Export Payments.

(* The ascent ended in s, l has the maps of Lemma 6, and moves have led from its assignment to h. *)
Record reassigned (P : instance) (k : N) (s : state) (l : N -> N -> Q) (h : assignment) : Prop := {
  ascent_reached : reachable P k s;
  ascent_ended : open s = [];
  maps_locate : forall v, taker P s v -> locates P s v (l v);
  shares_nonneg : forall e v, In e (edges_at P v) -> 0 <= h e v;
  still_served : forall e, In e (E P) -> served P h e == demand P e;
  taken_within_map : forall e v, In e (edges_at P v) -> taker P s v -> h e v <= l v e;
  others_take_nothing : forall e v, In e (edges_at P v) -> ~ taker P s v -> h e v <= assigned s e v;
  others_give_nothing : forall e v, In e (edges_at P v) ->
    In v (was_pending s) \/ load P (assigned s) v <= capacity P v -> assigned s e v <= h e v
}.

Arguments ascent_reached {P k s l h}.
Arguments ascent_ended {P k s l h}.
Arguments maps_locate {P k s l h}.
Arguments shares_nonneg {P k s l h}.
Arguments still_served {P k s l h}.
Arguments taken_within_map {P k s l h}.
Arguments others_take_nothing {P k s l h}.
Arguments others_give_nothing {P k s l h}.

Definition is_taker (P : instance) (s : state) (v : N) : bool :=
  mem v (saturated s) && (load P (assigned s) v <? capacity P v).

Definition is_movable (P : instance) (s : state) (l : N -> N -> Q) (h : assignment) (e u v : N) : bool :=
  mem e (edges_at P u) && negb (mem u (was_pending s)) && (0 <? h e u) && (capacity P u <? load P h u) &&
  mem e (edges_at P v) && is_taker P s v && (h e v <? l v e).

Section Reassignment.
  Context {P : instance} {ok : valid P} {k : N}.

  (* `is_taker` decides `taker`. *)
  Lemma taker_spec s v : reflect (taker P s v) (is_taker P s v).
  Proof.
    apply iff_reflect. unfold taker, is_taker. now rewrite andb_true_iff, less_iff, (reflect_iff _ _ (mem_spec _ _)).
  Qed.

  (* `is_movable` decides `movable`. *)
  Lemma movable_spec s l h e u v : reflect (movable P s l h e u v) (is_movable P s l h e u v).
  Proof.
    apply iff_reflect. unfold movable, is_movable.
    rewrite !andb_true_iff, negb_true_iff, <- not_true_iff_false, !less_iff.
    rewrite !(reflect_iff _ _ (mem_spec _ _)), (reflect_iff _ _ (taker_spec _ _)). tauto.
  Qed.

  Section Moves.
    Context {s : state} {l : N -> N -> Q} {h : assignment}.
    Hypothesis so_far : reassigned P k s l h.

    (* A taker stays within one copy. *)
    Lemma taker_load v : taker P s v -> load P h v <= capacity P v.
    Proof.
      intro takes. rewrite <- (located_fits _ _ _ _ (maps_locate so_far v takes)).
      apply sum_le. intros. now apply so_far.
    Qed.

    (* The load of any other vertex does not rise. *)
    Lemma other_load v : ~ taker P s v -> load P h v <= load P (assigned s) v.
    Proof. intro. apply sum_le. intros. now apply (others_take_nothing so_far). Qed.

    (* So a vertex that now has more than its capacity is no taker, and had more from the start. *)
    Lemma overloaded v : capacity P v < load P h v -> ~ taker P s v /\ capacity P v < load P (assigned s) v.
    Proof.
      intro more. assert (other : ~ taker P s v) by (intros ?%taker_load; lra).
      split; [easy|]. apply other_load in other. lra.
    Qed.

    (* The shares of V_S do not change. *)
    Lemma pending_share e v : In e (edges_at P v) -> In v (was_pending s) -> h e v == assigned s e v.
    Proof.
      intros at_v in_V_S. apply Qle_antisym; [|apply (others_give_nothing so_far); auto].
      apply (others_take_nothing so_far); [easy|]. intro takes.
      now apply (taker_outside (ascent_reached so_far) (ascent_ended so_far) takes).
    Qed.

    (* A move keeps all of this true. *)
    Lemma reassigned_moved e u v q : movable P s l h e u v -> q == Qmin (h e u) (l v e - h e v) ->
      reassigned P k s l (moved h e u v q).
    Proof.
      intros [(at_u & outside & ? & [gives ?]%overloaded) (at_v & takes & ?)] amount.
      assert (differ : u <> v) by congruence.
      assert (0 < q <= h e u /\ q <= l v e - h e v) by (destruct (Q.min_spec (h e u) (l v e - h e v)); lra).
      pose proof (fun e' x => share_moved h e u v q e' x differ) as cases.
      split; try apply so_far.
      - intros e' x ?%(shares_nonneg so_far). destruct (cases e' x) as [(-> & -> & ?)|[(-> & -> & ?)|[_ ?]]]; lra.
      - intros e' i. rewrite served_moved by easy. now apply so_far.
      - intros e' x i ?%(taken_within_map so_far _ _ i).
        destruct (cases e' x) as [(-> & -> & ?)|[(-> & -> & ?)|[_ ?]]]; lra.
      - intros e' x i other. pose proof (others_take_nothing so_far _ _ i other).
        destruct (cases e' x) as [(-> & -> & ?)|[(-> & -> & ?)|[_ ?]]]; tauto || lra.
      - intros e' x i keeps. pose proof (others_give_nothing so_far _ _ i keeps).
        destruct (cases e' x) as [(-> & -> & ?)|[(-> & -> & ?)|[_ ?]]]; [destruct keeps; [easy|]| |]; lra.
    Qed.

    (* The assignment is a cover within k m copies at all times. *)
    Lemma reassigned_cover : cover P k h.
    Proof.
      pose proof (ascent_reached so_far) as reached. apply cover_intro; try apply so_far.
      intros v i. destruct (taker_spec s v) as [takes|other].
      - rewrite (taker_load v takes). apply usable_capacity, (saturated_usable (reachable_consistent reached)), takes.
      - rewrite (other_load v other). now apply assigned_within_supply.
    Qed.
  End Moves.

  (* Before the first move, it is all true of the ascent's own assignment. *)
  Lemma reassigned_start s l : reachable P k s -> open s = [] -> (forall v, taker P s v -> locates P s v (l v)) ->
    reassigned P k s l (assigned s).
  Proof.
    intros reached closed maps. split; trivial; try (intros; apply Qle_refl).
    - intros. now apply (assigned_nonneg (k := k)).
    - intros e i. now rewrite (assigned_serves e reached i), closed.
    - intros e v i takes. now apply (maps v takes).
  Qed.

  (* So the invariants of the ascent and of the moves hold at each stage of each run. *)
  Lemma run_invariant {n x} : run P k n x ->
    match x with Ascending s => reachable P k s | Reassigning s l h => reassigned P k s l h end.
  Proof.
    induction 1 as [|n x x' _ IH next]; [apply At_start|].
    destruct next; [now apply After|now apply reassigned_start|now apply reassigned_moved].
  Qed.
End Reassignment.
