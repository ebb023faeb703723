(* Small facts about an instance and its assignments, which do not depend on a run. *)

From VCHC Require Export Sums.

(* Lets Coq find the hypothesis `valid P` by itself, wherever a lemma needs it. *)
Existing Class valid.

(** * Whole numbers *)

(* Whole numbers are not negative. *)
Lemma as_Q_nonneg n : 0 <= as_Q n.
Proof. unfold as_Q. rewrite <- (Zle_Qle 0). lia. Qed.

(* A product of whole numbers is the same in Q. *)
Lemma as_Q_times m n : as_Q (m * n) == as_Q m * as_Q n.
Proof. unfold as_Q. now rewrite N2Z.inj_mul, inject_Z_mult. Qed.

(* So is a difference that is not negative. *)
Lemma as_Q_minus m n : (n <= m)%N -> as_Q (m - n) == as_Q m - as_Q n.
Proof. intro. unfold as_Q, Qminus. now rewrite N2Z.inj_sub, <- inject_Z_opp, <- inject_Z_plus. Qed.

(* The order of whole numbers is the same in Q. *)
Lemma as_Q_le m n : (m <= n)%N -> as_Q m <= as_Q n.
Proof. intro. unfold as_Q. rewrite <- Zle_Qle. lia. Qed.

(** * Valid instances *)

(* An instance that passes the test of soundness.v is valid. *)
Lemma well_formed_valid P : well_formed P = true -> valid P.
Proof.
  intro formed. split; try (intros; now apply (edge_shape P formed)); try (intros; now apply (vertex_signs P formed)).
  - now apply vertices_once.
  - unfold well_formed in formed. now facts.
Qed.

Section Instance.
  Context {P : instance} {ok : valid P}.

  (* A valid instance passes that test, so the lemmas of soundness.v apply to it. *)
  Lemma valid_well_formed : well_formed P = true.
  Proof.
    destruct ok. unfold well_formed. rewrite !andb_true_iff, !forallb_forall. repeat split; auto using nodup_distinct.
    - intros v i. rewrite andb_true_iff, !Qle_bool_iff. auto.
    - intros e i. rewrite !andb_true_iff, Qle_bool_iff, forallb_forall. repeat split; auto using nodup_distinct.
      intros v j. now apply in_among, (members_are_vertices e).
  Qed.

  (* An edge at v is an edge, *)
  Lemma at_edge {e v} : In e (edges_at P v) -> In e (E P).
  Proof. now intros [? _]%edges_at_in. Qed.

  (* v is one of its members, *)
  Lemma at_member {e v} : In e (edges_at P v) -> In v (members P e).
  Proof. now intros [_ ?]%edges_at_in. Qed.

  (* v is a vertex, *)
  Lemma at_vertex {e v} : In e (edges_at P v) -> In v (V P).
  Proof. intros [i j]%edges_at_in. now apply (members_are_vertices P ok e). Qed.

  (* and its demand is not negative. *)
  Lemma at_demand {e v} : In e (edges_at P v) -> 0 <= demand P e.
  Proof. intro i. apply (demand_nonneg P ok), (at_edge i). Qed.

  (* An edge is at each of its members. *)
  Lemma member_at {e v} : In e (E P) -> In v (members P e) -> In e (edges_at P v).
  Proof. intros. now apply edges_at_in. Qed.

  (* A sum over the members of all edges may be taken vertex by vertex. *)
  Lemma sum_by_vertex (f : N -> N -> Q) :
    sum (E P) (fun e => sum (members P e) (f e)) == sum (V P) (fun v => sum (edges_at P v) (fun e => f e v)).
  Proof.
    transitivity (sum (E P) (fun e => sum (V P) (fun v => if mem v (members P e) then f e v else 0))).
    - apply sum_eq. intros e i.
      transitivity (sum (members P e) (fun u => sum (V P) (fun v => if (u =? v)%N then f e v else 0))).
      + apply sum_eq. intros u j%(members_are_vertices P ok e i). rewrite sum_pick by apply ok.
        now destruct (exists_in u (V P)).
      + rewrite sum_swap. apply sum_eq. intros v _. unfold mem.
        rewrite <- (sum_pick _ v (fun _ => f e v)) by now apply ok. apply sum_eq. intros u _. now rewrite N.eqb_sym.
    - rewrite sum_swap. apply sum_eq. intros v _. unfold edges_at. now rewrite sum_filter.
  Qed.

  (* `touches A e` says that e has a member in A. *)
  Lemma touches_spec A e : reflect (exists v, In v A /\ In v (members P e)) (touches P A e).
  Proof.
    apply iff_reflect. unfold touches. rewrite existsb_exists.
    split; intros (v & ? & ?); exists v; now destruct (mem_spec v A).
  Qed.

  (* So every edge at a vertex of A touches A. *)
  Lemma touches_at {A e v} : In v A -> In e (edges_at P v) -> touches P A e = true.
  Proof. intros ? i%at_member. destruct (touches_spec A e) as [|[]]; eauto. Qed.

  (** * Supply and copies *)

  (* A vertex is usable if it has copies and capacity. The others take no part in a run (erratum 5). *)
  Definition usable (k v : N) : Prop := In v (V P) /\ 0 < supply P k v.

  (* No supply is negative. *)
  Lemma supply_nonneg k v : In v (V P) -> 0 <= supply P k v.
  Proof. intro. apply Qmult_le_0_compat; [apply as_Q_nonneg|now apply ok]. Qed.

  (* A usable vertex has a positive capacity, and at least one copy. *)
  Lemma usable_capacity {k v} : usable k v -> 0 < capacity P v <= supply P k v.
  Proof.
    unfold usable, supply. intros [i%(capacity_nonneg P ok) positive].
    destruct (N.eq_0_gt_0_cases (k * multiplicity P v)) as [none|some].
    - rewrite none in positive. change (as_Q 0) with 0 in positive. lra.
    - assert (1 <= as_Q (k * multiplicity P v)) by (apply (as_Q_le 1); lia). nra.
  Qed.

  (* A load that n copies hold needs at most n copies. *)
  Lemma copies_at_most h v n : In v (V P) -> load P h v <= as_Q n * capacity P v -> (copies P h v <= Z.of_N n)%Z.
  Proof.
    intros i%(capacity_nonneg P ok) fits. apply ceiling_least. destruct (Qlt_le_dec 0 (capacity P v)).
    - now apply Qle_shift_div_r.
    - setoid_replace (capacity P v) with 0 by lra. unfold Qdiv. rewrite Qmult_0_r. apply as_Q_nonneg.
  Qed.

  (* An assignment that serves all demand within the supplies is a cover. *)
  Lemma cover_intro k h : (forall e v, In e (edges_at P v) -> 0 <= h e v) ->
    (forall e, In e (E P) -> served P h e == demand P e) ->
    (forall v, In v (V P) -> load P h v <= supply P k v) -> cover P k h.
  Proof.
    intros signs all fits. split.
    - intros e i. split; [auto using member_at|]. rewrite <- (all e i). apply Qle_refl.
    - intros v i. split; [|now apply copies_at_most, fits].
      intro zero. specialize (fits v i). unfold supply in fits. rewrite zero in fits.
      assert (0 <= load P h v) by (apply sum_nonneg; auto). lra.
  Qed.

  (* In a cover, each load is within the supply. *)
  Lemma cover_within_supply k h v : cover P k h -> In v (V P) -> load P h v <= supply P k v.
  Proof.
    intros covers i%(capacity_nonneg P ok). destruct (copies_fit P valid_well_formed k h covers v) as [[_ few] fits].
    rewrite Zle_Qle in few. unfold supply, as_Q. nra.
  Qed.

  (** * Moving demand within an edge *)

  (* A single share serves its edge, *)
  Lemma served_only e v q e' : In e (edges_at P v) -> served P (only e v q) e' == if (e =? e')%N then q else 0.
  Proof.
    intro at_v. unfold served, only. destruct (N.eqb_spec e e') as [<-|]; cbn [andb]; [|apply sum_zero].
    rewrite (sum_pick _ _ (fun _ => q)) by apply ok, (at_edge at_v). apply at_member in at_v.
    now destruct (exists_in v (members P e)).
  Qed.

  (* and loads its vertex. *)
  Lemma load_only e v q x : In e (edges_at P v) -> load P (only e v q) x == if (v =? x)%N then q else 0.
  Proof.
    intro at_v. unfold load, only. destruct (N.eqb_spec v x) as [<-|].
    - transitivity (sum (edges_at P v) (fun e' => if (e =? e')%N then q else 0)).
      + apply sum_eq. intros. now rewrite andb_true_r.
      + rewrite (sum_pick _ _ (fun _ => q)) by apply NoDup_filter, ok. now destruct (exists_in e (edges_at P v)).
    - apply sum_null. intros. now rewrite andb_false_r.
  Qed.

  (* So a move leaves each edge served as much as before. *)
  Lemma served_moved h e u v q e' : In e (edges_at P u) -> In e (edges_at P v) ->
    served P (moved h e u v q) e' == served P h e'.
  Proof.
    intros at_u at_v. transitivity (served P h e' - served P (only e u q) e' + served P (only e v q) e').
    - unfold served, moved. now rewrite sum_plus, sum_minus.
    - rewrite !served_only by easy. lra.
  Qed.

  (* It takes its amount from the load of u, and adds it to that of v. *)
  Lemma load_moved h e u v q x : In e (edges_at P u) -> In e (edges_at P v) ->
    load P (moved h e u v q) x == load P h x - (if (u =? x)%N then q else 0) + (if (v =? x)%N then q else 0).
  Proof.
    intros at_u at_v. rewrite <- (load_only e u q x at_u), <- (load_only e v q x at_v).
    unfold load, moved. now rewrite sum_plus, sum_minus.
  Qed.

  (* It changes two shares, and no other. *)
  Lemma share_moved h e u v q e' x : u <> v ->
    (e' = e /\ x = u /\ moved h e u v q e' x == h e u - q) \/
    (e' = e /\ x = v /\ moved h e u v q e' x == h e v + q) \/
    (~ (e' = e /\ (x = u \/ x = v)) /\ moved h e u v q e' x == h e' x).
  Proof.
    intro differ. unfold moved, only. destruct (N.eqb_spec e e') as [<-|]; cbn [andb].
    - destruct (N.eqb_spec u x), (N.eqb_spec v x); subst; [easy|left|right; left|right; right];
        repeat split; try lra. intuition congruence.
    - right. right. split; [intuition congruence|lra].
  Qed.
End Instance.

Arguments usable : clear implicits.
