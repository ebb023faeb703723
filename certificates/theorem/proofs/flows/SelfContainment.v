(* What Self-Containment returns: Lemma 2, and the argument by alternating paths behind Lemma 5. *)

From VCHC Require Export Flows.

Section SelfContainment.
  Context {P : instance} {ok : valid P} {k : N}.

  (* Line 6 in words: a vertex is content if it is in A and each of its open edges is served in full. *)
  Lemma content_in open A h v : In v (content P open A h) <->
    In v A /\ forall e, In e (edges_at P v) -> In e open -> served P h e == demand P e.
  Proof.
    unfold content. rewrite filter_In, forallb_forall. apply and_iff_compat_l.
    split; intros all e i; specialize (all e i); destruct (mem_spec e open); cbn in *; try easy.
    - intro. now apply Qeq_bool_iff.
    - apply Qeq_bool_iff. auto.
  Qed.

  (* The result S' is a part of A that serves its open edges by h', and h' spares u. *)
  Lemma self_containment_result {open u A S' h'} : self_containment P k open u A S' h' ->
    incl S' A /\ serves P k open S' h' /\ forall h, serves P k open S' h -> load P h' u <= load P h u.
  Proof.
    induction 1 as [A h [[flows _] least] all|A h _ _|A h S' h' _ _ _ _ (inside & result)].
    - split; [apply incl_refl|]. split; [split; [easy|]|auto using serves_max_flow].
      intros v e i. rewrite <- all in i. now apply content_in in i as [_ ?]; auto.
    - split; [easy|]. split; [split; [apply nothing_flows|easy]|].
      intros h0 [flows _]. now rewrite (flow_idle u flows), (flow_idle u (nothing_flows (k := k) open [])).
    - split; [|easy]. now intros v [? _]%inside%content_in.
  Qed.

  (* A maximum flow serves all the open edges of a set B that can serve them. Otherwise, embedding the flow of
     B would raise its value. *)
  Lemma max_flow_keeps {open A B h h_B} : max_flow P k open A h -> serves P k open B h_B -> incl B A ->
    incl B (content P open A h).
  Proof.
    intros [flows greatest] serving inside v in_B. apply content_in. split; [auto|]. intros e at_v is_open.
    specialize (greatest _ (embedded_flows (proj1 serving) flows inside)).
    assert (no_less : forall e, In e (E P) -> served P h e <= served P (embedded P B h_B h) e).
    { intros e' i. unfold served at 2, embedded. destruct (touches P B e') eqn:near; [|apply Qle_refl].
      fold (served P h_B e'). rewrite (serves_served e' serving i), near.
      destruct (mem_spec e' open); cbn; [now apply flows|].
      rewrite <- (sum_zero (members P e')). apply sum_le.
      intros x _. rewrite (flow_off_arcs e' x flows); [lra|tauto]. }
    assert (full : served P (embedded P B h_B h) e == demand P e).
    { unfold served, embedded. rewrite (touches_at in_B at_v). now apply (proj2 serving v). }
    pose proof (sum_gap _ _ _ e no_less (at_edge at_v)) as gain.
    pose proof (flow_within_demand flows e (at_edge at_v)).
    change (value P h + (served P (embedded P B h_B h) e - served P h e) <= value P (embedded P B h_B h)) in gain.
    lra.
  Qed.

  (* Lemma 2. Every part of A that can serve its open edges is in the result. *)
  Lemma lemma_2 {open u A S' h'} B h_B : self_containment P k open u A S' h' ->
    serves P k open B h_B -> incl B A -> incl B S'.
  Proof.
    intros result serving. induction result as [|A h [maximum _] <-|A h S' h' [maximum _] _ _ _ IH]; intro inside.
    - easy.
    - apply (max_flow_keeps maximum serving inside).
    - apply IH, (max_flow_keeps maximum serving inside).
  Qed.

  (* So once the edges of S' are closed, no part of the rest of A can serve its open edges: together with S', it
     could have done so before. *)
  Lemma rest_blocked {open u A S' h'} : self_containment P k open u A S' h' ->
    blocked P k (filter (fun e => negb (touches P S' e)) open) (without A S').
  Proof.
    intros result B h_B rest [flows full]. destruct (self_containment_result result) as (inside & serving & _).
    assert (both : serves P k open (S' ++ B) (embedded P S' h' h_B)).
    { split.
      - apply embedded_flows; [apply serving| |apply incl_appl, incl_refl].
        apply (flow_widened flows); [apply incl_filter|apply incl_appr, incl_refl].
      - intros v e i at_v is_open. unfold served, embedded. destruct (touches P S' e) eqn:near.
        + fold (served P h' e).
          rewrite (serves_served e serving (at_edge at_v)), near. now destruct (mem_spec e open).
        + apply in_app_or in i as [i|i]; [now rewrite (touches_at i at_v) in near|].
          apply (full v e i at_v), filter_In. now rewrite near. }
    apply (lemma_2 _ _ result) in both; [|apply incl_app; [easy|now intros v [? _]%rest%without_in]].
    destruct B as [|v B]; [easy|]. destruct (proj1 (without_in v A S')) as [_ []]; [apply rest; now left|].
    apply both, in_elt.
  Qed.

  (* A vertex of a blocked set has more open demand than supply, or else it could serve its edges alone. *)
  Lemma blocked_overloaded {open S} v : blocked P k open S -> In v S -> supply P k v < open_demand P open v.
  Proof.
    intros stuck i. apply Qnot_le_lt. intro fits.
    set (h := fun e x => if (v =? x)%N then if mem e open then demand P e else 0 else 0).
    assert (gets : forall e, In e (E P) ->
      served P h e == if mem v (members P e) then if mem e open then demand P e else 0 else 0).
    { intros e j. apply (sum_pick _ v (fun _ => if mem e open then demand P e else 0)). now apply ok. }
    enough (serving : serves P k open [v] (on_arcs P open [v] h)).
    { apply stuck in serving; [easy|now intros ? [<-|[]]]. }
    apply serves_on_arcs.
    - intros e x ?%at_demand. unfold h. destruct (v =? x)%N, (mem e open); lra.
    - intros e j. rewrite (gets e j). apply (demand_nonneg P ok) in j. destruct (mem v _), (mem e open); lra.
    - intros x j. unfold load, h. destruct (N.eqb_spec v x) as [<-|]; [easy|].
      rewrite sum_zero. now apply supply_nonneg.
    - intros b e [<-|[]] at_v is_open. split.
      + rewrite (gets e (at_edge at_v)). apply at_member in at_v.
        now destruct (mem_spec v (members P e)), (mem_spec e open).
      + intros x _. unfold h. destruct (N.eqb_spec v x); [now left|lra].
  Qed.

  Section Release.
    (* S' is a part of S and u, where S is blocked. *)
    Context {open S S' : list N} {u : N}.
    Hypotheses (stuck : blocked P k open S) (inside : incl S' (u :: S)).

    (* The paper's alternating path, one arc at a time. Let h serve S' and spare u, and let all vertices of
       B have room. B is blocked, so some edge of B sends flow to a vertex a outside B. Move a little of it into
       B. If a is u, then h did not spare u. Otherwise a now has room too, and B grows. It cannot do so for ever,
       so B is empty. *)
    Lemma no_room_spreads n : forall B h, (length S' < length B + n)%nat ->
      serves P k open S' h -> (forall h', serves P k open S' h' -> load P h u <= load P h' u) ->
      NoDup B -> (forall b, In b B -> In b S' /\ b <> u /\ load P h b < supply P k b) -> B = [].
    Proof.
      induction n as [|n IH]; intros B h size serving least once roomy.
      { assert (length B <= length S')%nat by (apply (NoDup_incl_length once); now intros b ?%roomy). lia. }
      apply (stuck B (on_arcs P open B h)); [intros b ([|]%inside & ? & _)%roomy; congruence|].
      pose proof (proj1 serving) as flows. apply serves_on_arcs; try (intros; now apply flows).
      intros b e in_B at_b is_open. destruct (roomy b in_B) as (in_S' & not_u & room).
      split; [now apply (proj2 serving b)|]. intros a at_a sends.
      destruct (mem_spec a B) as [|outside]; [easy|exfalso].
      assert (exists q, 0 < q <= h e a /\ load P h b + q < supply P k b) as (q & amount & still).
      { exists (Qmin (h e a) ((1 # 2) * (supply P k b - load P h b))).
        destruct (Q.min_spec (h e a) ((1 # 2) * (supply P k b - load P h b))); lra. }
      assert (shifted : serves P k open S' (moved h e a b q)) by (apply moved_serves; try easy; [congruence|lra]).
      pose proof (fun x => load_moved h e a b q x at_a at_b) as loads.
      pose proof (loads u) as load_u. destruct (N.eqb_spec b u) as [|_]; [easy|].
      destruct (N.eqb_spec a u) as [|a_not_u]; [apply least in shifted; lra|].
      enough (a :: B = []) by easy. apply (IH _ (moved h e a b q)); [cbn; lia|easy| |now constructor|].
      - intros h' ?%least. lra.
      - intros x [<-|in_B'].
        + split; [now apply (flow_on_arcs flows e)|]. split; [easy|].
          pose proof (flow_within_supply flows a (at_vertex at_a)).
          rewrite loads, N.eqb_refl. destruct (N.eqb_spec b a); [congruence|lra].
        + destruct (roomy x in_B') as (? & ? & ?). repeat split; trivial.
          rewrite loads. destruct (N.eqb_spec a x), (N.eqb_spec b x); subst; lra.
    Qed.

    (* So in a flow that serves S' and spares u, every other vertex of S' is full. *)
    Lemma others_full h v : serves P k open S' h ->
      (forall h', serves P k open S' h' -> load P h u <= load P h' u) ->
      In v S' -> v <> u -> supply P k v <= load P h v.
    Proof.
      intros serving least i not_u. apply Qnot_lt_le. intro room. enough ([v] = []) by easy.
      apply (no_room_spreads (length S') _ h); [cbn; lia|easy|easy|now repeat constructor|now intros b [<-|[]]].
    Qed.

    (* And u has a positive load if it has open demand, or else the others would serve their edges alone. *)
    Lemma last_one_loaded h : serves P k open S' h -> In u S' -> 0 < open_demand P open u -> 0 < load P h u.
    Proof.
      intros [flows full] i (e & at_u & asks)%positive_term. apply Qnot_le_lt. intro idle.
      assert (others : forall e v, 0 < h e v -> In v (without S' [u])).
      { intros e' v sends. destruct (flow_on_arcs flows e' v sends) as (? & at_v & _).
        apply without_in. split; [easy|]. intros [<-|[]].
        assert (h e' u <= load P h u) by (apply (sum_one _ (fun e => h e u) e' at_v); intros; apply flows). lra. }
      destruct (mem_spec e open) as [is_open|]; [|lra]. rewrite <- (full u e i at_u is_open) in asks.
      apply positive_term in asks as (v & _ & sends%others).
      rewrite (stuck (without S' [u]) (on_arcs P open (without S' [u]) h)) in sends; [easy| |].
      - intros x [[|]%inside not_u]%without_in; [destruct not_u; now left|easy].
      - apply serves_on_arcs; try (intros; now apply flows). intros b e' [? _]%without_in ? ?. eauto.
    Qed.
  End Release.
End SelfContainment.
