(* The first family of docs/errata.md, on which cost / optimum tends to f. Every run buys all f vertices of one edge,
   where the last would do. *)

From VCHC Require Export Families.

Section NearF.
  Variables f n : N.
  Hypotheses (two : (2 <= f)%N) (positive : (1 <= n)%N).
  Local Notation last := (f - 1)%N.

  (* The vertices and the edges are 0 to f - 1. Edge 0 holds all vertices, and any other edge e holds e and the last. *)
  Definition near_f : instance :=
    let members e := if (e =? 0)%N then row 0 f else if (e =? last)%N then [last] else [e; last] in
    let demand e := if (e =? 0)%N then as_Q n else 1 in
    {| V := row 0 f;
       E := row 0 f;
       members := members;
       demand := demand;
       weight v := if (v =? 0)%N then as_Q n else if (v =? last)%N then as_Q n + 2 * as_Q f else as_Q n + 2;
       capacity := all_demand (row 0 f) members demand;
       multiplicity _ := 1%N |}.
  Local Notation P := near_f.

  Let two_in_Q : 2 <= as_Q f := as_Q_le 2 f two.
  Let positive_in_Q : 1 <= as_Q n := as_Q_le 1 n positive.

  (** * The instance *)

  (* Which edge is at which vertex. *)
  Lemma at_iff e v : In e (edges_at P v) <-> (e < f /\ v < f /\ (e = 0 \/ v = e \/ v = last))%N.
  Proof. rewrite edges_at_in. cbn [P E members]. by_names; rewrite !row_in; cbn [In]; lia. Qed.

  (* Each demand is positive, *)
  Lemma demand_positive e : 0 < demand P e.
  Proof. cbn [P demand]. by_names; lra. Qed.

  (* and whole. *)
  Lemma demand_whole e : whole (demand P e).
  Proof. cbn [P demand]. auto with whole. Qed.

  (* No capacity binds. *)
  Lemma all_unlimited v : unlimited P v.
  Proof. split; [easy|apply Qle_refl]. Qed.

  (* It is an instance. *)
  #[local] Instance near_f_valid : valid P.
  Proof.
    split; try apply row_distinct.
    - intros e _. cbn [P members]. by_names; [apply row_distinct|repeat constructor; cbn; lia..].
    - intros e i v j. apply row_in. pose proof (proj1 (at_iff e v) (member_at i j)). lia.
    - intros. apply Qlt_le_weak, demand_positive.
    - intros. cbn [P weight]. by_names; lra.
    - intros. apply sum_nonneg. intros. apply Qlt_le_weak, demand_positive.
  Qed.

  (* Sums over the edges of the first vertex, *)
  Lemma at_first t : sum (edges_at P 0) t == t 0%N.
  Proof. rewrite (sum_at _ [0%N]); [cbn; lra|now repeat constructor|]. intro. rewrite at_iff. cbn [In]. lia. Qed.

  (* of a middle one, *)
  Lemma at_middle v t : (0 < v < last)%N -> sum (edges_at P v) t == t 0%N + t v.
  Proof.
    intro. rewrite (sum_at _ [0%N; v]); [cbn; lra|repeat constructor; cbn; lia|]. intro. rewrite at_iff. cbn [In]. lia.
  Qed.

  (* and of the last. *)
  Lemma at_last t : sum (edges_at P last) t == t 0%N + sum (row 1 last) t.
  Proof.
    apply (sum_at _ (0%N :: row 1 last)); [constructor; [rewrite row_in; lia|apply row_distinct]|].
    intro. cbn [In]. rewrite at_iff, row_in. lia.
  Qed.

  (** * Every run *)

  Section Run.
    Context {k : N} {s : state} {l : N -> N -> Q} {h : assignment}.
    Hypotheses (some : (1 <= k)%N) (so_far : reassigned P k s l h).
    Let reached := ascent_reached so_far.

    (* No vertex is overpaid. *)
    Lemma within_weight v : (v < f)%N -> income P s v (demand P) <= weight P v.
    Proof.
      intro. apply (never_overpaid some reached (all_unlimited v)), (Qlt_le_trans _ _ _ (demand_positive 0)).
      apply sum_one; [apply at_iff; lia|intros; apply Qlt_le_weak, demand_positive].
    Qed.

    (* The first vertex closes the large edge at time 1. No other is paid for by then. *)
    Lemma first_serves : 0 < assigned s 0%N 0%N /\ y s 0 == 1.
    Proof.
      assert (early : y s 0 <= 1).
      { pose proof (within_weight 0 ltac:(lia)) as paid. unfold income in paid.
        rewrite at_first in paid. cbn in paid. nra. }
      destruct (has_server so_far 0) as (v & at_v & serves); [apply row_in; lia|apply demand_positive|].
      pose proof (server_price reached (all_unlimited v) at_v serves) as price. apply at_iff in at_v.
      revert price. unfold incident_demand. cbn [P weight]. by_names; subst.
      - rewrite at_first. cbn. split; [easy|nra].
      - rewrite at_last, (sum_row _ _ _ 1), as_Q_minus by (lia || (intros; cbn [P demand]; now by_names)).
        change (as_Q 1) with 1. cbn. nra.
      - rewrite at_middle by lia. cbn [P demand]. by_names. nra.
    Qed.

    (* The small edge of a middle vertex closes by time 2, when the last vertex is not yet paid for. So the middle
       vertex serves it, and the last vertex serves the edge that it has to itself. *)
    Lemma each_serves v : (v < f)%N -> 0 < assigned s v v.
    Proof.
      intro. destruct first_serves as [first on_time], (N.eq_dec v 0) as [->|]; [easy|].
      destruct (has_server so_far v) as (x & at_x & serves); [apply row_in; lia|apply demand_positive|].
      destruct (N.eq_dec x v) as [->|]; [easy|exfalso].
      assert (x = last /\ 0 < v < last)%N as [-> middle] by (apply at_iff in at_x; lia).
      assert (y s v <= 2).
      { generalize (within_weight v ltac:(lia)). unfold income. rewrite at_middle, on_time by easy.
        cbn [P demand weight]. by_names. lra. }
      assert (small : sum (row 1 last) (fun e => demand P e * y s e) <= as_Q last * 2).
      { rewrite <- (sum_row 1 last (fun _ => 2)) by easy. apply sum_le. intros e ?%row_in.
        pose proof (served_edge_dearest e reached at_x serves ltac:(apply at_iff; lia)).
        cbn [P demand]. by_names. lra. }
      rewrite as_Q_minus in small by lia. change (as_Q 1) with 1 in small.
      generalize (server_paid reached (all_unlimited last) serves). unfold income. rewrite at_last, on_time.
      change (demand P 0) with (as_Q n). cbn [P weight]. by_names. lra.
    Qed.

    (* So all f vertices are bought. *)
    Lemma all_bought : as_Q f * as_Q n <= cost P h.
    Proof.
      rewrite <- (servers_bought so_far (row 0 f) (row_distinct _ _)).
      - rewrite <- (sum_row 0 f (fun _ => as_Q n)) by easy. apply sum_le. intros v _. cbn [P weight]. by_names; lra.
      - intros v ?%row_in. split; [apply all_unlimited|]. exists v. split; [apply at_iff|apply each_serves]; lia.
    Qed.
  End Run.

  (** * The better cover *)

  (* The last vertex serves every edge, *)
  Definition last_alone : assignment := sent_to P (fun _ => last).

  (* with one copy. *)
  Lemma last_alone_covers : cover P 1 last_alone /\ cost P last_alone <= as_Q n + 2 * as_Q f.
  Proof.
    destruct (sent_covers (P := P) (fun _ => last) [last]) as [covers price].
    - intros e ?%row_in. split; [apply at_iff; lia|now left].
    - intros v _. split; [easy|apply unlimited_holds, all_unlimited].
    - intros ? [<-|[]]. apply row_in. lia.
    - split; [easy|]. unfold last_alone. rewrite price. cbn [sum P weight]. by_names. lra.
  Qed.

  (* Edge 0 has f vertices, and no edge has more. *)
  Lemma near_f_rank : rank P == as_Q f.
  Proof.
    apply (rank_is P f 0 two); [apply row_in; lia|apply row_length|].
    intros e _. cbn [P members]. by_names; rewrite ?row_length; cbn [length]; lia.
  Qed.

  (* Only edge 0 holds vertex 0, and any other edge e has e as its least vertex. *)
  Lemma near_f_no_parallel_edges : no_parallel_edges P.
  Proof.
    intros e e' ?%row_in ?%row_in same. generalize (same e), (same e'). cbn [P members].
    by_names; rewrite ?row_in; cbn [In]; lia.
  Qed.

  (* The data and that cover are whole. *)
  Lemma near_f_whole : whole_data P /\ whole_assignment last_alone.
  Proof.
    split; [split|].
    - intros e _. apply demand_whole.
    - intros v _. apply whole_sum. intros e _. apply demand_whole.
    - intros e v. apply whole_if; [apply demand_whole|apply whole_integer].
  Qed.
End NearF.

(* The runs pay f n, and the last vertex costs n + 2 f. *)
Lemma approaches_f f k : (2 <= f)%N -> (1 <= k)%N -> approaches f k (as_Q f).
Proof.
  intros two some. exists 1, (2 * as_Q f). pose proof (as_Q_nonneg f). split; [easy|]. split; [lra|].
  intros n positive. exists (near_f f n), (last_alone f n).
  pose proof (near_f_valid f n two positive) as ok.
  destruct (last_alone_covers f n two positive) as [covers price], (near_f_whole f n).
  pose proof (near_f_no_parallel_edges f n two positive).
  do 3 (split; [easy|]). split; [now apply near_f_rank|]. do 2 (split; [easy|]). split; [lra|].
  intros h (steps & s & l & so_far%run_invariant & _). rewrite Qmult_1_r.
  apply (all_bought f n two positive some so_far).
Qed.
