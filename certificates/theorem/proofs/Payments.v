(* Which demand pays for a vertex that saturated: Proposition 4, and Lemmas 5 and 6. *)

From VCHC Require Export DualSolution.

(* In some run that reaches the state, v had d^phi(v) > c_v when it saturated. *)
Inductive saturated_heavy (P : instance) (k : N) (v : N) : state -> Prop :=
| Heavy_now s r S' h' : reachable P k s -> saturation P k s v r S' h' -> heavy P s v = true ->
    saturated_heavy P k v (after P s v r S' h')
| Heavy_earlier s u r S' h' : saturated_heavy P k v s -> saturation P k s u r S' h' ->
    saturated_heavy P k v (after P s u r S' h').

(* The sum of units(e) y_e over the edges at v. *)
Definition income (P : instance) (s : state) (v : N) (units : N -> Q) : Q :=
  sum (edges_at P v) (fun e => units e * y s e).

Section Payments.
  Context {P : instance} {ok : valid P} {k : N}.

  (** * Heavy vertices *)

  (* The state is then reachable, and v has saturated. *)
  Lemma saturated_heavy_reached {v s} : saturated_heavy P k v s -> reachable P k s /\ In v (saturated s).
  Proof. induction 1; (split; [now constructor|cbn; tauto]). Qed.

  (* A heavy vertex still has open demand, so it is not released. *)
  Lemma heavy_unreleased {s v} : reachable P k s -> In v (V P) -> heavy P s v = true -> ~ released s v.
  Proof. intros reached ?%(capacity_nonneg P ok) ?%less_iff ?%(released_done reached). lra. Qed.

  (* A vertex that saturated heavy has g = 0, and z = y on the edges that it serves. It stays heavy until its
     release, which closes all its edges at the time z, and afterwards nothing changes at it. *)
  Lemma saturated_heavy_dual {v s} e : saturated_heavy P k v s -> In e (edges_at P v) ->
    g s e v == 0 /\ (0 < assigned s e v -> z s v == y s e).
  Proof.
    intros was_heavy at_v.
    assert (while_heavy : forall s u r S' h', reachable P k s -> saturation P k s u r S' h' -> heavy P s v = true ->
      let s' := after P s u r S' h' in g s' e v == 0 /\ (0 < assigned s' e v -> z s' v == y s' e)).
    { clear s was_heavy. intros s u r S' h' reached iteration is_heavy. cbn.
      destruct (heavy_dual reached is_heavy) as [-> ->].
      pose proof (heavy_unreleased reached (at_vertex at_v) is_heavy) as stays.
      rewrite is_heavy, (unreleased_share e v reached stays), !Qplus_0_l.
      split; [easy|]. intros (_ & _ & is_open)%(flow_on_arcs (proj1 (release_serves iteration))).
      destruct (mem_spec e (open s)); [|easy]. apply (dual_kept e v reached) in is_open. lra. }
    induction was_heavy as [|s u r S' h' was_heavy [no_g same] iteration]; [now apply while_heavy|].
    destruct (saturated_heavy_reached was_heavy) as [reached i].
    destruct (heavy P s v) eqn:is_heavy; [now apply while_heavy|].
    assert (closed : ~ In e (open s)).
    { apply (released_closed (reachable_consistent reached) v); [|easy].
      split; [easy|]. intros ?%(pending_heavy reached). congruence. }
    cbn. rewrite is_heavy, (flow_off_arcs e v (proj1 (release_serves iteration))) by tauto.
    destruct (mem_spec e (open s)); [easy|]. now rewrite !Qplus_0_r.
  Qed.

  (* Proposition 4. If v saturated heavy, then z_v = y_e on each edge that it serves, and eta_v > 0 only in V_S. *)
  Lemma proposition_4 {v s} : saturated_heavy P k v s ->
    (forall e, In e (edges_at P v) -> 0 < assigned s e v -> z s v == y s e) /\
    (0 < eta s v -> In v (was_pending s)).
  Proof.
    intro was_heavy. split; [intros e i; now apply saturated_heavy_dual|]. intro.
    destruct (saturated_heavy_reached was_heavy) as [reached _].
    destruct (mem_spec v (was_pending s)) as [|?%(eta_kept v reached)]; [easy|lra].
  Qed.

  (* Such a vertex has w = c z - eta, since it is paid exactly. *)
  Lemma saturated_heavy_weight {v s} : saturated_heavy P k v s -> weight P v == capacity P v * z s v - eta s v.
  Proof.
    intro was_heavy. destruct (saturated_heavy_reached was_heavy) as [reached i].
    pose proof (proj2 (slack_kept reached (saturated_usable (reachable_consistent reached) v i)) i) as tight.
    unfold slack in tight. rewrite sum_null in tight; [lra|].
    intros e at_v. rewrite (proj1 (saturated_heavy_dual e was_heavy at_v)). lra.
  Qed.

  (* Any part of its shares brings in z_v for each unit. *)
  Lemma saturated_heavy_income {v s} h : saturated_heavy P k v s ->
    (forall e, In e (edges_at P v) -> 0 <= h e v <= assigned s e v) ->
    income P s v (fun e => h e v) == z s v * load P h v.
  Proof.
    intros was_heavy part. unfold load. rewrite <- sum_times. apply sum_eq. intros e i. specialize (part e i).
    destruct (Qlt_le_dec 0 (assigned s e v)) as [serving|]; [|setoid_replace (h e v) with 0 by lra; lra].
    rewrite (proj1 (proposition_4 was_heavy) e i serving). lra.
  Qed.

  (* Every vertex of V_S saturated heavy, and so did every vertex whose load is more than its capacity. *)
  Lemma saturated_heavy_if {s} v : reachable P k s -> In v (V P) ->
    In v (was_pending s) \/ capacity P v < load P (assigned s) v -> saturated_heavy P k v s.
  Proof.
    intros reached i%(capacity_nonneg P ok). induction reached as [|s u r S' h' reached IH iteration].
    { rewrite (unreleased_load v (At_start P k)) by now intros [[] _]. intros [[]|]. lra. }
    pose proof (reachable_consistent reached) as sets. pose proof (proj1 (release_serves iteration)) as flows.
    rewrite (was_pending_after sets iteration), load_after. intros [[earlier|[-> stays]]|loaded].
    - constructor; auto.
    - apply Heavy_now; trivial. apply less_iff.
      eapply Qlt_le_trans; [|apply (open_demand_falls (fun e => negb (touches P S' e)))].
      apply less_iff, (pending_heavy (After _ _ _ _ _ _ _ reached iteration)), (pending_after sets iteration). auto.
    - destruct (mem_spec v S') as [now|other].
      + destruct (release_inside iteration v now) as [->|?%(pending_was sets)]; [|constructor; auto].
        apply Heavy_now; trivial. apply less_iff.
        rewrite (unreleased_load v reached (release_is_new sets iteration v now)) in loaded.
        enough (load P h' v <= open_demand P (open s) v) by lra. apply sum_le. intros e at_v.
        rewrite (flow_share flows at_v), (touches_at now at_v), andb_true_r. lra.
      + rewrite (flow_idle v flows other), Qplus_0_r in loaded. constructor; auto.
  Qed.

  (* Lemma 5. At the end, a vertex of V_S is full, and its edges pay for all its k m copies but for eta. *)
  Lemma lemma_5 {s v} : reachable P k s -> open s = [] -> In v (was_pending s) ->
    let m' := as_Q (k * multiplicity P v) in
    load P (assigned s) v == m' * capacity P v /\
    forall e, In e (edges_at P v) -> 0 < assigned s e v ->
      weight P v * m' == load P (assigned s) v * y s e - m' * eta s v.
  Proof.
    intros reached closed in_V_S m'. pose proof (reachable_consistent reached) as sets.
    pose proof (was_saturated sets v in_V_S) as i.
    assert (full : load P (assigned s) v == m' * capacity P v).
    { apply (released_load v reached (all_released reached closed i)), in_V_S. }
    split; [easy|]. intros e at_v serving.
    assert (was_heavy : saturated_heavy P k v s) by (apply (saturated_heavy_if v reached (at_vertex at_v)); auto).
    rewrite full, (saturated_heavy_weight was_heavy), (proj1 (proposition_4 was_heavy) e at_v serving). lra.
  Qed.

  (** * Vertices with one copy *)

  (* What v serves of an edge, and what it may still come to serve. *)
  Definition within_reach (s : state) (v e : N) : Q := assigned s e v + if mem e (open s) then demand P e else 0.

  (* That only falls. *)
  Lemma within_reach_after {s u r S' h' v e} : saturation P k s u r S' h' -> In e (edges_at P v) ->
    0 <= h' e v /\ within_reach (after P s u r S' h') v e <= within_reach s v e.
  Proof.
    intros [flows _]%release_serves at_v. split; [apply flows|]. unfold within_reach. rewrite open_after.
    pose proof (flow_share flows at_v). pose proof (at_demand at_v). cbn [after assigned].
    destruct (mem e (open s)), (touches P S' e); cbn in *; lra.
  Qed.

  (* The demands, the capacities and the shares of v are whole. Lemma 6 then gives a whole map. *)
  Definition whole_at (s : state) (v : N) : Prop :=
    whole_data P /\ forall e, In e (edges_at P v) -> whole (assigned s e v).

  (* Then what is within reach is whole too, *)
  Lemma within_reach_whole {s v e} : whole_at s v -> In e (edges_at P v) -> whole (within_reach s v e).
  Proof. intros [[demands _] shares] at_v. pose proof (at_edge at_v). unfold within_reach. auto with whole. Qed.

  (* and the shares were whole before, since each changes only once, from 0. *)
  Lemma whole_before {s u r S' h' v} : reachable P k s -> saturation P k s u r S' h' ->
    whole_at (after P s u r S' h') v -> whole_at s v.
  Proof.
    intros reached [flows _]%release_serves [data shares]. split; [easy|]. intros e at_v.
    pose proof (assigned_share reached at_v). pose proof (assigned_nonneg e v reached).
    specialize (shares e at_v). cbn in shares. destruct (mem_spec e (open s)).
    - exists 0%Z. now apply Qle_antisym.
    - now rewrite (flow_off_arcs e v flows), Qplus_0_r in shares by tauto.
  Qed.

  (* Lemma 6 as an invariant. Once all that is within reach of v fits into one copy, at most c_v units that include
     it bring in all that v was paid. They are chosen in the iteration in which it first fits, from the edges that
     were open, all of which have y = z_v. This is the paper's H_v and K_v if v turns light before it saturates, and
     erratum 3 if not. From then on they include each open edge in full, and so earn what g does. *)
  Lemma located_so_far {s} v : reachable P k s -> In v (V P) ->
    sum (edges_at P v) (within_reach s v) <= capacity P v ->
    exists l, (forall e, In e (edges_at P v) -> within_reach s v e <= l e <= demand P e) /\
      sum (edges_at P v) l <= capacity P v /\
      income P s v l == capacity P v * z s v + sum (edges_at P v) (fun e => demand P e * g s e v) /\
      (whole_at s v -> forall e, In e (edges_at P v) -> whole (l e)).
  Proof.
    intros reached i. induction reached as [|s u r S' h' reached IH iteration]; intro fits.
    { exists (within_reach (start P k) v). split; [|split; [easy|split]].
      - intros e ?%at_demand. unfold within_reach. destruct (mem e _); cbn; unfold nothing; lra.
      - unfold income. rewrite !sum_null by (intros; cbn; lra). cbn. lra.
      - intros. now apply within_reach_whole. }
    set (s' := after P s u r S' h') in *.
    assert (reach : sum (edges_at P v) (within_reach s v) == load P (assigned s) v + open_demand P (open s) v)
      by apply sum_plus.
    assert (falls : forall e, In e (edges_at P v) -> within_reach s' v e <= within_reach s v e)
      by (intros e at_v; apply (within_reach_after iteration at_v)).
    assert (signs : forall e, In e (edges_at P v) -> assigned s e v <= within_reach s' v e).
    { intros e at_v. pose proof (proj1 (within_reach_after iteration at_v)). pose proof (at_demand at_v).
      unfold within_reach. destruct (mem e _); cbn; lra. }
    assert (earns : forall l,
      income P s' v l == income P s v l + r * sum (edges_at P v) (fun e => if mem e (open s) then l e else 0)).
    { intro l. unfold income. rewrite <- sum_times, <- sum_plus.
      apply sum_eq. intros e _. cbn. destruct (mem e _); lra. }
    change (psi s') with (raised P s r). setoid_rewrite (payment_raised s r v).
    setoid_rewrite rate_cases. setoid_rewrite earns.
    destruct (heavy P s v) eqn:is_heavy.
    - (* It fits for the first time: pad it to c_v units from the open edges. *)
      pose proof (heavy_unreleased reached i is_heavy) as stays.
      destruct (heavy_dual reached is_heavy) as [on_time no_g].
      destruct (sum_between (edges_at P v) (within_reach s' v) (within_reach s v)
        (NoDup_filter _ (edges_distinct P ok)) falls (capacity P v)) as (l & between & size & stays_whole).
      { apply less_iff in is_heavy. rewrite reach, (unreleased_load v reached stays). lra. }
      assert (on_open : forall e, In e (edges_at P v) -> 0 <= l e <= if mem e (open s) then demand P e else 0).
      { intros e at_v. specialize (between e at_v). specialize (signs e at_v). unfold within_reach at 2 in between.
        pose proof (unreleased_share e v reached stays). lra. }
      exists l. split; [|split; [lra|split]].
      + intros e at_v. split; [now apply between|].
        specialize (on_open e at_v). apply at_demand in at_v. destruct (mem e _); lra.
      + rewrite (sum_null _ (fun e => demand P e * g s e v)) by (intros; rewrite no_g; lra).
        rewrite (sum_eq _ _ l) by (intros e ?%on_open; destruct (mem e _); lra).
        unfold income. rewrite (sum_eq _ _ (fun e => z s v * l e)); [rewrite sum_times, size; lra|].
        intros e at_v. specialize (on_open e at_v). destruct (mem_spec e (open s)) as [is_open|].
        * apply (dual_kept e v reached) in is_open. rewrite is_open, on_time. lra.
        * setoid_replace (l e) with 0 by lra. lra.
      + intro now. pose proof (whole_before reached iteration now).
        apply stays_whole; [now apply now|]. split; now apply within_reach_whole.
    - (* It fitted before: keep the same units. *)
      destruct IH as (l & between & size & paid & stays_whole).
      { rewrite reach. destruct (released_or_not s v) as [gone|stays].
        - rewrite (released_done reached gone), Qplus_0_r, <- fits. now apply sum_le.
        - rewrite (unreleased_load v reached stays). unfold heavy in is_heavy.
          destruct (less_spec (capacity P v) (open_demand P (open s) v)); [easy|lra]. }
      exists l. split; [|split; [easy|split]].
      + intros e at_v. specialize (between e at_v). specialize (falls e at_v). lra.
      + rewrite paid. apply Qplus_inj_l, Qmult_comp, sum_eq; [easy|].
        intros e all%between. unfold within_reach in all.
        pose proof (assigned_nonneg e v reached). destruct (mem e (open s)); lra.
      + intro now. apply stays_whole, (whole_before reached iteration now).
  Qed.

  (* Lemma 6, with erratum 3. At the end, every vertex outside V_S that saturated and has D(v) <= c_v has a map l.
     With whole data and shares it has a whole one. *)
  Lemma lemma_6 {s v} : reachable P k s -> open s = [] ->
    In v (saturated s) -> ~ In v (was_pending s) -> load P (assigned s) v <= capacity P v ->
    exists l_v, locates P s v l_v /\ (whole_at s v -> forall e, In e (edges_at P v) -> whole (l_v e)).
  Proof.
    intros reached closed i outside fits. pose proof (saturated_usable (reachable_consistent reached) v i) as can.
    assert (final : forall e, within_reach s v e == assigned s e v).
    { intro. unfold within_reach. rewrite closed. cbn. lra. }
    destruct (located_so_far v reached (proj1 can)) as (l & between & size & paid & stays_whole).
    { rewrite <- fits. apply sum_le. intros. now rewrite final. }
    exists l. split; [|easy]. split; [intros e ?%between; now rewrite <- final|easy|].
    pose proof (proj2 (slack_kept reached can) i) as tight. pose proof (proj2 (eta_kept v reached) outside).
    unfold slack in tight. unfold income in paid. lra.
  Qed.

  (* A vertex that may take demand is outside V_S, because those of V_S are full. *)
  Lemma taker_outside {s v} : reachable P k s -> open s = [] -> taker P s v -> ~ In v (was_pending s).
  Proof.
    intros reached closed [i room] [full _]%(lemma_5 reached closed). fold (supply P k v) in full.
    apply (saturated_usable (reachable_consistent reached)), usable_capacity in i. lra.
  Qed.
End Payments.
