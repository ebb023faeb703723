(* The second family of docs/errata.md, on which cost / optimum tends to k (f - 1) / (k - 1). A free vertex p lies in
   k large edges, each with f - 1 vertices of its own. Every run buys all of those, where k - 1 and a hub would do. *)

From VCHC Require Export Families.

Section NearPublishedRatio.
  Variables f k n : N.
  Hypotheses (f_two : (2 <= f)%N) (k_two : (2 <= k)%N) (positive : (1 <= n)%N).

  (* Vertex 0 is p, then come the own vertices of each large edge in turn, of which a is vertex 1, and last the hub.
     The large edges are 0 to k - 1, and then comes a small edge for each own vertex but a. *)
  Local Notation hub := (k * (f - 1) + 1)%N.
  Local Notation own v := (1 <= v < hub)%N.
  Local Notation first_own e := (1 + e * (f - 1))%N.
  Local Notation small_edge v := (k + v - 2)%N.
  Definition large_edge (v : N) : N := ((v - 1) / (f - 1))%N.

  Definition near_published_ratio : instance :=
    let edges := row 0 (small_edge hub) in
    let members e := if (e <? k)%N then 0%N :: row (first_own e) (f - 1) else [e + 2 - k; hub]%N in
    let demand e := if (e =? 0)%N then as_Q n + 1 else if (e <? k)%N then as_Q n else 1 in
    {| V := row 0 (hub + 1);
       E := edges;
       members := members;
       demand := demand;
       weight v := if (v =? 0)%N then 0 else if (v =? 1)%N then as_Q n + 1
                   else if (v =? hub)%N then 3 * as_Q k * as_Q f else demand (large_edge v) + 2;
       capacity v := if (v =? 0)%N then as_Q n else all_demand edges members demand v;
       multiplicity _ := 1%N |}.
  Local Notation P := near_published_ratio.

  Let f_two_in_Q : 2 <= as_Q f := as_Q_le 2 f f_two.
  Let k_two_in_Q : 2 <= as_Q k := as_Q_le 2 k k_two.
  Let positive_in_Q : 1 <= as_Q n := as_Q_le 1 n positive.
  Let two_own : (2 <= k * (f - 1))%N.
  Proof. nia. Qed.

  (** * The instance *)

  (* `large_edge` finds the large edge of an own vertex. *)
  Lemma own_iff e v : (e < k /\ first_own e <= v < first_own e + (f - 1))%N <-> own v /\ large_edge v = e.
  Proof.
    unfold large_edge. pose proof (N.div_mod (v - 1) (f - 1) ltac:(lia)).
    pose proof (N.mod_lt (v - 1) (f - 1) ltac:(lia)).
    set (quotient := ((v - 1) / (f - 1))%N) in *. set (rest := ((v - 1) mod (f - 1))%N) in *.
    set (size := (f - 1)%N) in *. clearbody quotient rest size. split; [split|intros [? <-]]; nia.
  Qed.

  (* So each own vertex has one, *)
  Lemma large_edge_exists v : own v -> (large_edge v < k)%N.
  Proof. intro. now apply (own_iff (large_edge v) v). Qed.

  (* and that of a is edge 0. *)
  Lemma large_edge_of_a : large_edge 1 = 0%N.
  Proof. apply own_iff. lia. Qed.

  (* Which edge is at which vertex. *)
  Lemma at_iff e v : In e (edges_at P v) <->
    (e < k /\ v = 0 \/ own v /\ large_edge v = e \/ k <= e < small_edge hub /\ (v = e + 2 - k \/ v = hub))%N.
  Proof. rewrite edges_at_in, <- own_iff. cbn [P E members]. by_names; cbn [In]; rewrite !row_in; lia. Qed.

  (* Each demand is positive, *)
  Lemma demand_positive e : 0 < demand P e.
  Proof. cbn [P demand]. by_names; lra. Qed.

  (* and whole. *)
  Lemma demand_whole e : whole (demand P e).
  Proof. cbn [P demand]. auto with whole. Qed.

  (* The demands and weights by kind, so that the proofs below need no cases on names. *)
  Lemma large_demand v : own v -> as_Q n <= demand P (large_edge v).
  Proof. intros ?%large_edge_exists. cbn [P demand]. by_names; lra. Qed.

  Lemma small_demand e : (k <= e)%N -> demand P e = 1.
  Proof. intro. cbn [P demand]. now by_names. Qed.

  Lemma own_weight v : own v -> v <> 1%N -> weight P v = demand P (large_edge v) + 2.
  Proof. intros. cbn [P weight]. destruct (N.eqb_spec v 0), (N.eqb_spec v 1), (N.eqb_spec v hub); easy || lia. Qed.

  Lemma hub_weight : weight P hub = 3 * as_Q k * as_Q f.
  Proof. cbn [P weight]. now by_names. Qed.

  (* No capacity binds but that of p. *)
  Lemma others_unlimited v : v <> 0%N -> unlimited P v.
  Proof. split; [easy|]. cbn [P capacity]. destruct (N.eqb_spec v 0); [easy|apply Qle_refl]. Qed.

  (* It is an instance. *)
  #[local] Instance near_published_ratio_valid : valid P.
  Proof.
    split; try apply row_distinct.
    - intros e ?%row_in. cbn [P members]. by_names; [|repeat constructor; cbn [In]; lia].
      constructor; [rewrite row_in; lia|apply row_distinct].
    - intros e i v j. apply row_in. pose proof (proj1 (at_iff e v) (member_at i j)). lia.
    - intros. apply Qlt_le_weak, demand_positive.
    - intros. cbn [P weight]. by_names; nra.
    - intros. cbn [P capacity]. destruct (v =? 0)%N; [lra|]. apply sum_nonneg.
      intros. apply Qlt_le_weak, demand_positive.
  Qed.

  (* Sums over the edges of p, *)
  Lemma at_p t : sum (edges_at P 0) t == sum (row 0 k) t.
  Proof. apply sum_at; [apply row_distinct|]. intro. rewrite at_iff, row_in. lia. Qed.

  (* of a, *)
  Lemma at_a t : sum (edges_at P 1) t == t 0%N.
  Proof.
    rewrite (sum_at _ [0%N]); [cbn; lra|now repeat constructor|]. intro. rewrite at_iff, large_edge_of_a. cbn [In]. lia.
  Qed.

  (* of another own vertex, *)
  Lemma at_own v t : own v -> v <> 1%N -> sum (edges_at P v) t == t (large_edge v) + t (small_edge v).
  Proof.
    intros is_own ?. pose proof (large_edge_exists v is_own).
    rewrite (sum_at _ [large_edge v; small_edge v]); [cbn [sum]; lra|repeat constructor; cbn [In]; lia|].
    intro. rewrite at_iff. cbn [In]. lia.
  Qed.

  (* and of the hub. *)
  Lemma at_hub t : sum (edges_at P hub) t == sum (row k (hub - 2)) t.
  Proof. apply sum_at; [apply row_distinct|]. intro. rewrite at_iff, row_in. lia. Qed.

  (** * Every run *)

  Section Run.
    Context {s : state} {l : N -> N -> Q} {h : assignment}.
    Hypothesis so_far : reassigned P k s l h.
    Let reached := ascent_reached so_far.

    (* No own vertex is overpaid. *)
    Lemma within_weight v : own v -> income P s v (demand P) <= weight P v.
    Proof.
      intro. apply (never_overpaid (k := k)); [lia|easy|apply others_unlimited; lia|].
      apply (Qlt_le_trans _ _ _ (demand_positive (large_edge v))).
      apply sum_one; [apply at_iff; lia|intros; apply Qlt_le_weak, demand_positive].
    Qed.

    (* So the edge of a closes by time 1. *)
    Lemma first_edge_early : y s 0 <= 1.
    Proof. generalize (within_weight 1 ltac:(lia)). unfold income. rewrite at_a. cbn. nra. Qed.

    (* No own vertex serves before time 1, and only a does so then. *)
    Lemma own_server_late e v : own v -> In e (edges_at P v) -> 0 < assigned s e v ->
      1 <= y s e /\ (y s e <= 1 -> v = 1%N).
    Proof.
      intros is_own at_v serves. pose proof (server_price reached (others_unlimited v ltac:(lia)) at_v serves) as price.
      unfold incident_demand in price. destruct (N.eq_dec v 1) as [->|other].
      - rewrite at_a in price. cbn in price. split; [nra|easy].
      - rewrite at_own, own_weight, (small_demand (small_edge v)) in price by lia.
        pose proof (demand_positive (large_edge v)). split; [|intro; exfalso]; nra.
    Qed.

    (* The k copies of p hold k n of the k n + 1 units around it, so an own vertex serves a large edge. *)
    Lemma p_falls_short : exists e v, (e < k)%N /\ own v /\ In e (edges_at P v) /\ 0 < assigned s e v.
    Proof.
      assert (around : sum (row 0 k) (demand P) == as_Q k * as_Q n + 1).
      { rewrite (sum_eq _ _ (fun e => as_Q n + if (0 =? e)%N then 1 else 0))
          by (intros e ?%row_in; cbn [P demand]; by_names; lra).
        rewrite sum_plus, (sum_row _ _ _ (as_Q n)), (sum_pick _ _ (fun _ => 1)) by (easy || apply row_distinct).
        destruct (exists_in 0%N (row 0 k)) as [|[]]; [easy|apply row_in; lia]. }
      pose proof (assigned_within_supply 0%N reached ltac:(apply row_in; lia)) as fits.
      unfold load, supply in fits. rewrite at_p, N.mul_1_r in fits. change (capacity P 0) with (as_Q n) in fits.
      destruct (positive_term (row 0 k) (fun e => demand P e - assigned s e 0%N)) as (e & ?%row_in & rest).
      { rewrite sum_minus, around. lra. }
      rewrite <- (all_served so_far e) in rest by (apply row_in; lia).
      revert rest. unfold served. cbn [P members]. by_names. cbn [sum]. intro rest.
      destruct (positive_term (row (first_own e) (f - 1)) (assigned s e)) as (v & ?%row_in & serves); [lra|].
      pose proof (proj1 (own_iff e v) ltac:(lia)). exists e, v. rewrite at_iff. intuition lia.
    Qed.

    (* So no large edge closes before time 1: if p serves it, then p waited for that own vertex. *)
    Lemma large_edges_late e : (e < k)%N -> 1 <= y s e.
    Proof.
      intro. destruct (has_server so_far e) as (v & at_v & serves); [apply row_in; lia|apply demand_positive|].
      destruct (N.eq_dec v 0) as [->|]; [|apply (own_server_late e v); trivial; apply at_iff in at_v; lia].
      destruct p_falls_short as (e' & v & ? & is_own & at_own & helps).
      rewrite (proj1 (own_server_late e' v is_own at_own helps)).
      apply (served_edge_dearest e' reached at_v serves), at_iff. lia.
    Qed.

    (* Some own vertex serves by time 1, either the edge of a or one that p waited for. That can only be a. *)
    Lemma a_serves : exists e, In e (edges_at P 1) /\ 0 < assigned s e 1%N.
    Proof.
      enough (exists e v, own v /\ In e (edges_at P v) /\ 0 < assigned s e v /\ y s e <= 1)
        as (e & v & is_own & at_v & serves & early).
      { exists e. now rewrite <- (proj2 (own_server_late e v is_own at_v serves) early). }
      destruct (has_server so_far 0) as (v & at_v & serves); [apply row_in; lia|apply demand_positive|].
      pose proof first_edge_early as early. destruct (N.eq_dec v 0) as [->|].
      - destruct p_falls_short as (e & v & ? & ? & ? & ?). exists e, v. do 3 (split; [easy|]).
        rewrite <- early. apply (served_edge_dearest e reached at_v serves), at_iff. lia.
      - exists 0%N, v. split; [apply at_iff in at_v; lia|easy].
    Qed.

    (* Each small edge closes by time 2, when the hub is not yet paid for. So its own vertex serves it. *)
    Lemma others_serve v : own v -> v <> 1%N -> 0 < assigned s (small_edge v) v.
    Proof.
      intros is_own other.
      destruct (has_server so_far (small_edge v)) as (x & at_x & serves); [apply row_in; lia|apply demand_positive|].
      destruct (N.eq_dec x v) as [->|]; [easy|exfalso].
      assert (x = hub) as -> by (apply at_iff in at_x; pose proof (large_edge_exists x); lia).
      assert (y s (small_edge v) <= 2).
      { generalize (within_weight v is_own). unfold income.
        rewrite at_own, own_weight, (small_demand (small_edge v)) by lia.
        pose proof (large_edges_late _ (large_edge_exists v is_own)).
        pose proof (demand_positive (large_edge v)). nra. }
      generalize (server_price reached (others_unlimited hub ltac:(lia)) at_x serves). unfold incident_demand.
      rewrite hub_weight, at_hub, (sum_row _ _ _ 1) by (intros; now rewrite small_demand by lia).
      pose proof (as_Q_le (hub - 2) (k * f) ltac:(nia)) as few. rewrite as_Q_times in few.
      pose proof (as_Q_nonneg (hub - 2)). nra.
    Qed.

    (* So all k (f - 1) own vertices are bought. *)
    Lemma all_bought : as_Q (k * (f - 1)) * as_Q n <= cost P h.
    Proof.
      rewrite <- (servers_bought so_far (row 1 (k * (f - 1))) (row_distinct _ _)).
      - rewrite <- (sum_row 1 _ (fun _ => as_Q n)) by easy. apply sum_le. intros v ?%row_in.
        destruct (N.eq_dec v 1) as [->|]; [cbn; lra|]. rewrite own_weight by lia.
        pose proof (large_demand v ltac:(lia)). lra.
      - intros v ?%row_in. split; [apply others_unlimited; lia|]. destruct (N.eq_dec v 1) as [->|]; [apply a_serves|].
        exists (small_edge v). split; [apply at_iff|apply others_serve]; lia.
    Qed.
  End Run.

  (** * The better cover *)

  (* The last large edge goes to p, each other one to its first own vertex, and the small edges to the hub. *)
  Definition server (e : N) : N := if (e <? k - 1)%N then first_own e else if (e <? k)%N then 0%N else hub.
  Definition with_the_hub : assignment := sent_to P server.

  (* The first own vertex of a large edge weighs at most n + 2. *)
  Lemma first_own_cheap e : (e < k)%N ->
    own (first_own e) /\ large_edge (first_own e) = e /\ weight P (first_own e) <= as_Q n + 2.
  Proof.
    intro. destruct (proj1 (own_iff e (first_own e)) ltac:(lia)) as [is_own home]. do 2 (split; [easy|]).
    destruct (N.eq_dec e 0) as [->|]; [cbn; lra|]. rewrite own_weight, home by nia. cbn [P demand]. by_names. lra.
  Qed.

  (* One copy of p holds its edge. *)
  Lemma p_holds : load P with_the_hub 0 <= as_Q n.
  Proof.
    unfold load. rewrite at_p, (sum_eq _ _ (fun e => if (k - 1 =? e)%N then as_Q n else 0)).
    - rewrite (sum_pick _ _ (fun _ => as_Q n)) by apply row_distinct. destruct (existsb _ _); lra.
    - intros e ?%row_in. unfold with_the_hub, sent_to, server. cbn [P demand].
      destruct (N.ltb_spec e (k - 1)), (N.ltb_spec e k); by_names; easy.
  Qed.

  (* So this is a cover within m. It buys p, the hub and k - 1 own vertices. *)
  Lemma with_the_hub_covers :
    cover P 1 with_the_hub /\ cost P with_the_hub <= as_Q (k - 1) * (as_Q n + 2) + 3 * as_Q k * as_Q f.
  Proof.
    destruct (sent_covers (P := P) server (0%N :: hub :: map (fun e => first_own e) (row 0 (k - 1)))) as [covers price].
    - intros e ?%row_in. rewrite at_iff. unfold server. by_names; [|cbn [In]; lia..].
      pose proof (first_own_cheap e ltac:(lia)). split; [tauto|]. do 2 right.
      apply (in_map (fun e => first_own e)), row_in. lia.
    - intros v _. split; [easy|]. destruct (N.eq_dec v 0) as [->|]; [apply p_holds|].
      now apply unlimited_holds, others_unlimited.
    - intros v [<-|[<-|(e & <- & ?%row_in)%in_map_iff]]; apply row_in; nia.
    - split; [easy|]. unfold with_the_hub. rewrite price. cbn [sum]. rewrite hub_weight, sum_map.
      enough (sum (row 0 (k - 1)) (fun e => weight P (first_own e)) <= as_Q (k - 1) * (as_Q n + 2))
        by (change (weight P 0) with 0; lra).
      rewrite <- (sum_row 0 _ (fun _ => as_Q n + 2)) by easy. apply sum_le.
      intros e ?%row_in. apply first_own_cheap. lia.
  Qed.

  (* Edge 0 has f vertices, and no edge has more. *)
  Lemma near_published_ratio_rank : rank P == as_Q f.
  Proof.
    apply (rank_is P f 0 f_two); [apply row_in; lia| |intros e _];
      cbn [P members]; by_names; cbn [length]; rewrite ?row_length; lia.
  Qed.

  (* Only the large edges hold p. Edges of one kind differ in their own vertices. *)
  Lemma near_published_ratio_no_parallel_edges : no_parallel_edges P.
  Proof.
    intros e e' ?%row_in ?%row_in same. cbn [P members] in same.
    destruct (N.ltb_spec e k), (N.ltb_spec e' k).
    - specialize (same (first_own e)). cbn [In] in same. rewrite !row_in in same.
      pose proof (proj1 (own_iff e (first_own e))). pose proof (proj1 (own_iff e' (first_own e))). lia.
    - specialize (same 0%N). cbn [In] in same. lia.
    - specialize (same 0%N). cbn [In] in same. lia.
    - specialize (same (e + 2 - k)%N). cbn [In] in same. lia.
  Qed.

  (* The data and that cover are whole. *)
  Lemma near_published_ratio_whole : whole_data P /\ whole_assignment with_the_hub.
  Proof.
    split; [split|].
    - intros e _. apply demand_whole.
    - intros v _. apply whole_if; [apply whole_as_Q|]. apply whole_sum. intros e _. apply demand_whole.
    - intros e v. apply whole_if; [apply demand_whole|apply whole_integer].
  Qed.
End NearPublishedRatio.

(* The runs pay k (f - 1) n, and the cover with the hub costs (k - 1) n and a constant. *)
Lemma approaches_published_ratio f k : (2 <= f)%N -> (2 <= k)%N ->
  approaches f k (as_Q k * (as_Q f - 1) / (as_Q k - 1)).
Proof.
  intros f_two k_two. pose proof (as_Q_le 2 k k_two : 2 <= as_Q k). pose proof (as_Q_nonneg f).
  exists (as_Q k - 1), (2 * (as_Q k - 1) + 3 * as_Q k * as_Q f). split; [lra|]. split; [nra|].
  intros n positive. exists (near_published_ratio f k n), (with_the_hub f k n).
  pose proof (near_published_ratio_valid f k n f_two k_two positive) as ok.
  destruct (with_the_hub_covers f k n f_two k_two positive) as [covers price], (near_published_ratio_whole f k n).
  rewrite as_Q_minus in price by lia. change (as_Q 1) with 1 in price.
  pose proof (near_published_ratio_no_parallel_edges f k n f_two k_two positive).
  do 3 (split; [easy|]). split; [now apply near_published_ratio_rank|]. do 2 (split; [easy|]). split; [lra|].
  intros h (steps & s & l & so_far%run_invariant & _). rewrite <- (all_bought f k n f_two k_two positive so_far).
  rewrite as_Q_times, as_Q_minus by lia. change (as_Q 1) with 1. apply Qle_lteq. right. field. lra.
Qed.
