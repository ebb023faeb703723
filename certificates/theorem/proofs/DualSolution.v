(* The dual that the ascent raises is feasible, and so bounds every cover from below: Lemma 8. *)

From VCHC Require Export Certificate Ascent.

Section DualSolution.
  Context {P : instance} {ok : valid P} {k : N}.

  (* The rate is the capacity at a heavy vertex, and the open demand at a light one. *)
  Lemma rate_cases s v : rate P s v == if heavy P s v then capacity P v else open_demand P (open s) v.
  Proof.
    unfold rate, heavy. destruct (less_spec (capacity P v) (open_demand P (open s) v));
      [apply Q.min_l|apply Q.min_r]; lra.
  Qed.

  (* A rise of r adds r times the rate to c z + sum d g. *)
  Lemma payment_raised s r v :
    capacity P v * z (raised P s r) v + sum (edges_at P v) (fun e => demand P e * g (raised P s r) e v) ==
    capacity P v * z s v + sum (edges_at P v) (fun e => demand P e * g s e v) + r * rate P s v.
  Proof.
    rewrite rate_cases. cbn [raised z g]. destruct (heavy P s v).
    - rewrite (sum_eq _ _ (fun e => demand P e * g s e v)) by (intros; lra). lra.
    - rewrite (sum_eq _ _ (fun e => demand P e * g s e v + r * (if mem e (open s) then demand P e else 0))).
      + rewrite sum_plus, sum_times. unfold open_demand. lra.
      + intros e _. destruct (mem e (open s)); lra.
  Qed.

  (* So the slack falls as line 6 says, except in S, where eta makes up for it. *)
  Lemma slack_raised s r v :
    slack P (raised P s r) v == slack P s v - if mem v (pending s) then 0 else r * rate P s v.
  Proof. unfold slack. rewrite payment_raised. cbn [raised eta]. destruct (mem v (pending s)); lra. Qed.

  (* A waiting vertex pays at a positive rate, and its time left uses up just its slack. *)
  Lemma waiting_rate {s v} : reachable P k s -> In v (waiting s) ->
    0 < rate P s v /\ time_left P s v * rate P s v == slack P s v.
  Proof.
    intros sets%reachable_consistent (?%usable_capacity & ? & _)%(waiting_iff sets).
    assert (0 < rate P s v) by now apply Q.min_glb_lt. split; [easy|]. unfold time_left. field. lra.
  Qed.

  (* No usable vertex is overpaid, and one that saturated is paid exactly from then on. *)
  Lemma slack_kept {s v} : reachable P k s -> usable P k v ->
    0 <= slack P s v /\ (In v (saturated s) -> slack P s v == 0).
  Proof.
    intros reached can. induction reached as [|s u r S' h' reached [sign tight] iteration].
    { split; [|easy]. unfold slack. cbn. rewrite sum_null by (intros; lra).
      pose proof (weight_nonneg P ok v (proj1 can)). lra. }
    pose proof (reachable_consistent reached) as sets. cbn [after psi saturated In]. rewrite slack_raised.
    destruct (mem_spec v (waiting s)) as [waits|idle].
    - destruct (waiting_rate reached waits). pose proof (rise_is_least iteration v waits).
      apply (waiting_iff sets) in waits as (_ & _ & new).
      destruct (mem_spec v (pending s)) as [?%(pending_was sets)%(was_saturated sets)|_]; [easy|].
      split; [nra|]. intros [->|]; [|easy]. rewrite (rise_is_time_left iteration). lra.
    - assert (same : (if mem v (pending s) then 0 else r * rate P s v) == 0).
      { destruct (mem_spec v (pending s)); [easy|].
        assert (done : open_demand P (open s) v == 0).
        { destruct (mem_spec v (saturated s)); [now apply (released_done reached)|].
          apply Qle_antisym; [|apply open_demand_nonneg]. apply Qnot_lt_le. intro. now apply idle, sets. }
        apply usable_capacity in can. unfold rate. rewrite done, Q.min_r; lra. }
      rewrite same. split; [lra|]. intros [<-|?%tight]; [destruct idle; apply iteration|lra].
  Qed.

  (* So no rise is negative. *)
  Lemma rise_nonneg {s u r S' h'} : reachable P k s -> saturation P k s u r S' h' -> 0 <= r.
  Proof.
    intros reached iteration. pose proof (u_waiting iteration) as waits. destruct (waiting_rate reached waits).
    apply (waiting_iff (reachable_consistent reached)) in waits as [[? _]%(slack_kept reached) _].
    rewrite (rise_is_time_left iteration). nra.
  Qed.

  (* Nor is any dual variable, and y is at most z + g. On an open edge both are the clock. *)
  Lemma dual_kept {s} e v : reachable P k s ->
    0 <= y s e <= z s v + g s e v /\ 0 <= z s v /\ 0 <= g s e v /\ (In e (open s) -> y s e == clock s).
  Proof.
    induction 1 as [|s u r S' h' reached (? & ? & ? & on_time) iteration]; [cbn; repeat split; lra|].
    pose proof (rise_nonneg reached iteration). cbn [after psi raised y z g clock open].
    rewrite filter_In. destruct (mem_spec e (open s)) as [?%on_time|], (heavy P s v); repeat split; tauto || lra.
  Qed.

  (* Eta is not negative, and it is 0 outside V_S. *)
  Lemma eta_kept {s} v : reachable P k s -> 0 <= eta s v /\ (~ In v (was_pending s) -> eta s v == 0).
  Proof.
    induction 1 as [|s u r S' h' reached [sign zero] iteration]; [now cbn|].
    pose proof (reachable_consistent reached) as sets. pose proof (rise_nonneg reached iteration).
    rewrite (was_pending_after sets iteration). cbn [after psi raised eta].
    destruct (mem_spec v (pending s)) as [i|_]; [|split; [lra|intro; rewrite zero by tauto; lra]].
    rewrite rate_cases, (pending_heavy reached i). apply (pending_was sets) in i. split; [|tauto].
    apply (was_saturated sets), (saturated_usable sets), usable_capacity in i. nra.
  Qed.

  (* A vertex that is heavy has always been so. Its z is the clock, and its g is 0. *)
  Lemma heavy_dual {s v} : reachable P k s -> heavy P s v = true -> z s v == clock s /\ forall e, g s e v == 0.
  Proof.
    induction 1 as [|s u r S' h' _ IH _]; [now cbn|]. intros still%less_iff.
    assert (was : heavy P s v = true) by (apply less_iff; eapply Qlt_le_trans; [apply still|apply open_demand_falls]).
    destruct (IH was) as [? no_g]. cbn [after psi raised z g clock]. rewrite was.
    split; [|intro; rewrite no_g]; lra.
  Qed.

  (* Weak duality: the value of a feasible dual is at most the cost of any cover within m. *)
  Lemma weak_duality psi h : feasible_dual P psi -> cover P 1 h -> lower_bound P psi <= cost P h.
  Proof.
    intros [_ vertices edges] covers. set (x v := inject_Z (copies P h v)).
    enough (demand_value P psi <= cost P h + eta_value P psi) by (unfold lower_bound; lra).
    transitivity (sum (E P) (fun e => sum (members P e) (fun v => z psi v * h e v + x v * (demand P e * g psi e v)))).
    - apply sum_le. intros e i. rewrite (edge_paid P valid_well_formed 1 h covers e _ (z psi) (g psi e) i).
      + rewrite <- sum_times, <- sum_plus. apply sum_le. intros v _. unfold x. lra.
      + intros v at_v%(member_at i). split; [apply vertices, (at_vertex at_v)|now apply edges].
    - rewrite sum_by_vertex. unfold cost, eta_value. rewrite <- sum_plus. apply sum_le. intros v i.
      rewrite sum_plus, !sum_times. fold (load P h v) (x v). destruct (vertices v i) as (? & ? & paid).
      pose proof (proj2 (copies_fit P valid_well_formed 1 h covers v) : load P h v <= capacity P v * x v).
      pose proof (x_range P valid_well_formed h covers v : 0 <= x v <= as_Q (multiplicity P v)).
      unfold slack in paid. nra.
  Qed.

  (* The completed dual is feasible. *)
  Lemma completed_feasible {s} : reachable P k s -> feasible_dual P (completed P k s).
  Proof.
    intro reached.
    assert (largest : forall l,
      let m := fold_right (fun e => Qmax (y s e)) 0 l in 0 <= m /\ forall e, In e l -> y s e <= m).
    { induction l as [|a l [? IH]]; cbn; [easy|].
      split; [|intros e [<-|?%IH]]; apply Q.max_le_iff; auto with qarith. }
    split.
    - intros e _. apply (dual_kept e 0%N reached).
    - intros v i. unfold slack. cbn [completed z g eta]. destruct (less_spec 0 (supply P k v)).
      + split; [apply (dual_kept 0%N v reached)|]. split; [now apply eta_kept|now apply slack_kept].
      + split; [apply largest|]. split; [apply Q.le_max_l|]. rewrite sum_null by (intros; lra).
        set (excess := _ - weight P v). pose proof (Q.le_max_r 0 excess). unfold excess in *. lra.
    - intros e v i. cbn [completed y z g]. destruct (0 <? supply P k v); [split; now apply (dual_kept e v)|].
      apply largest in i. lra.
  Qed.

  (* The completion costs the bound nothing: such a vertex has m = 0, or else c = 0 and so eta = 0. *)
  Lemma completed_bound {s} : (1 <= k)%N -> reachable P k s -> lower_bound P (completed P k s) == lower_bound P s.
  Proof.
    intros some%as_Q_le reached. apply Qplus_inj_l, Qopp_comp, sum_eq. intros v i. cbn [completed eta].
    destruct (less_spec 0 (supply P k v)) as [|none]; [easy|].
    rewrite (proj2 (eta_kept v reached)).
    2: { pose proof (reachable_consistent reached) as sets.
         intros [_ ?]%(was_saturated sets)%(saturated_usable sets). lra. }
    unfold supply in none. rewrite as_Q_times in none. change (as_Q 1) with 1 in some.
    pose proof (as_Q_nonneg (multiplicity P v)).
    pose proof (capacity_nonneg P ok v i). pose proof (weight_nonneg P ok v i).
    destruct (Qlt_le_dec 0 (capacity P v)).
    - assert (0 < as_Q k * capacity P v) by nra. setoid_replace (as_Q (multiplicity P v)) with 0 by nra. lra.
    - rewrite Q.max_l; [easy|]. setoid_replace (capacity P v) with 0 by lra. lra.
  Qed.

  (* Lemma 8, with erratum 5. The dual that was found with k m copies is feasible for the original instance, so
     LB is at most the cost of any cover within m. *)
  Lemma lemma_8 {s} : (1 <= k)%N -> reachable P k s ->
    feasible_dual P (completed P k s) /\ forall h, cover P 1 h -> lower_bound P s <= cost P h.
  Proof.
    intros some reached. split; [now apply completed_feasible|]. intros h covers.
    rewrite <- (completed_bound some reached). now apply weak_duality; [apply completed_feasible|].
  Qed.
End DualSolution.
