(* The algorithm of Sections 3.1 and 4 of Kao, Tu and Lee's paper, as a relation. It leaves free the order of
   ties, the maximum flows, the maps l and the order of moves. docs/coq.md lists where it differs from the
   paper. Line numbers are those of the paper's pseudo-code, and sets are lists. *)

From VCHC Require Export Problem.

Definition mem (i : N) (l : list N) : bool := existsb (N.eqb i) l.
Definition without (l gone : list N) : list N := filter (fun i => negb (mem i gone)) l.
Definition less (a b : Q) : bool := negb (Qle_bool b a).
Infix "<?" := less : Q_scope.

Record dual := { y : N -> Q; z : N -> Q; g : N -> N -> Q; eta : N -> Q }.

Record state := {
  open : list N;         (* E^phi *)
  waiting : list N;      (* V^phi *)
  pending : list N;      (* S *)
  was_pending : list N;  (* V_S *)
  saturated : list N;    (* the u of each iteration so far, the latest first *)
  clock : Q;             (* the sum of their r_u; the algorithm never reads it *)
  psi :> dual;           (* Psi; y s is short for y (psi s) *)
  assigned : assignment  (* h *)
}.

Section Algorithm.
  Variables (P : instance) (k : N).

  (* m'_v c_v, where m' = k m. *)
  Definition supply (v : N) : Q := as_Q (k * multiplicity P v) * capacity P v.
  Definition served (h : assignment) (e : N) : Q := sum (members P e) (h e).
  Definition nothing : assignment := fun _ _ => 0.

  (** * Self-Containment (A, u), while the edges of `open` are open *)

  (* A flow in G(A), given by its amounts on the arcs from edges to vertices. *)
  Record flow (open A : list N) (h : assignment) : Prop := {
    flow_nonneg : forall e v, 0 <= h e v;
    flow_on_arcs : forall e v, 0 < h e v -> In v A /\ In e (edges_at P v) /\ In e open;
    flow_within_demand : forall e, In e (E P) -> served h e <= demand P e;
    flow_within_supply : forall v, In v (V P) -> load P h v <= supply v
  }.
  Definition value (h : assignment) : Q := sum (E P) (served h).
  Definition max_flow open A h := flow open A h /\ forall h', flow open A h' -> value h' <= value h.

  (* Lines 1 to 5. If u is not in A, its load is 0 in every flow, so that any maximum flow will do. *)
  Definition max_flow_sparing open A u h :=
    max_flow open A h /\ forall h', max_flow open A h' -> load P h u <= load P h' u.

  (* Line 6: S', the vertices of A whose open edges are all served in full. *)
  Definition content (open A : list N) (h : assignment) : list N :=
    filter (fun v => forallb (fun e => implb (mem e open) (Qeq_bool (served h e) (demand P e))) (edges_at P v)) A.

  (* Lines 7 to 12. `self_containment open u A S' h'` says that the call on A and u can return (S', h'). *)
  Inductive self_containment (open : list N) (u : N) (A : list N) : list N -> assignment -> Prop :=
  | All_content h : max_flow_sparing open A u h -> content open A h = A -> self_containment open u A A h
  | None_content h : max_flow_sparing open A u h -> content open A h = [] -> self_containment open u A [] nothing
  | Some_content h S' h' : max_flow_sparing open A u h -> content open A h <> A -> content open A h <> [] ->
      self_containment open u (content open A h) S' h' -> self_containment open u A S' h'.

  (** * Dual-VCHC, on the instance with k m copies *)

  (* d^phi(v), w^phi(v), and r_v of line 4. *)
  Definition open_demand (open : list N) (v : N) : Q :=
    sum (edges_at P v) (fun e => if mem e open then demand P e else 0).
  Definition slack (psi : dual) (v : N) : Q :=
    weight P v - (capacity P v * z psi v + sum (edges_at P v) (fun e => demand P e * g psi e v) - eta psi v).
  Definition rate (s : state) (v : N) : Q := Qmin (capacity P v) (open_demand (open s) v).
  Definition time_left (s : state) (v : N) : Q := slack s v / rate s v.
  Definition heavy (s : state) (v : N) : bool := capacity P v <? open_demand (open s) v.

  (* Lines 1 and 2. *)
  Definition start : state :=
    let open := filter (fun e => 0 <? demand P e) (E P) in
    {| open := open;
       waiting := filter (fun v => (0 <? supply v) && (0 <? open_demand open v))%bool (V P);
       pending := []; was_pending := []; saturated := []; clock := 0;
       psi := {| y _ := 0; z _ := 0; g _ _ := 0; eta _ := 0 |};
       assigned := nothing |}.

  (* y rises by r on the open edges, and with it z at heavy vertices and g at the others. In S, eta rises by
     as much as c z + sum d g does. That need not keep Psi feasible at a vertex with m c = 0 (erratum 5). *)
  Definition raised (s : state) (r : Q) : dual :=
    {| y e := y s e + (if mem e (open s) then r else 0);
       z v := z s v + (if heavy s v then r else 0);
       g e v := g s e v + (if heavy s v then 0 else if mem e (open s) then r else 0);
       eta v := eta s v + (if mem v (pending s) then r * rate s v else 0) |}.

  (* Lines 3 to 7: u is next to saturate, after a rise of r, and Self-Containment returns (S', h'). *)
  Record saturation (s : state) (u : N) (r : Q) (S' : list N) (h' : assignment) : Prop := {
    some_edge_open : open s <> [];
    u_waiting : In u (waiting s);
    rise_is_time_left : r == time_left s u;
    rise_is_least : forall v, In v (waiting s) -> r <= time_left s v;
    returned : self_containment (open s) u (u :: pending s) S' h'
  }.

  (* Whether e is in E[A]. *)
  Definition touches (A : list N) (e : N) : bool := existsb (fun v => mem v A) (members P e).

  (* Lines 6 and 8 to 15: the state after that iteration. Adding h' to h is in the prose alone. *)
  Definition after (s : state) (u : N) (r : Q) (S' : list N) (h' : assignment) : state :=
    let still_open := filter (fun e => negb (touches S' e)) (open s) in
    {| open := still_open;
       waiting := without (filter (fun v => 0 <? open_demand still_open v) (waiting s)) [u];
       pending := match S' with [] => u :: pending s | _ => without (pending s) S' end;
       was_pending := match S' with [] => u :: was_pending s | _ => was_pending s end;
       saturated := u :: saturated s;
       clock := clock s + r;
       psi := raised s r;
       assigned e v := assigned s e v + h' e v |}.

  (** * The reassignment of Section 4, from the last state s *)

  (* Only a vertex that saturated may take demand (erratum 4). *)
  Definition taker (s : state) (v : N) : Prop := In v (saturated s) /\ load P (assigned s) v < capacity P v.

  (* What Section 4 asks of the map l_v: (a), (b) and (c) of Lemma 6. A run could not finish without such maps,
     so it is `algorithm_ends` that says that they exist. *)
  Record locates (s : state) (v : N) (l_v : N -> Q) : Prop := {
    located_between : forall e, In e (edges_at P v) -> assigned s e v <= l_v e <= demand P e;
    located_fits : sum (edges_at P v) l_v <= capacity P v;
    located_pays : sum (edges_at P v) (fun e => l_v e * y s e) == weight P v
  }.

  (* Demand of e may move from u to v. Here h is the current h*. *)
  Definition movable (s : state) (l : N -> N -> Q) (h : assignment) (e u v : N) : Prop :=
    (In e (edges_at P u) /\ ~ In u (was_pending s) /\ 0 < h e u /\ capacity P u < load P h u) /\
    (In e (edges_at P v) /\ taker s v /\ h e v < l v e).

  Definition only (e v : N) (q : Q) : assignment := fun e' v' => if ((e =? e') && (v =? v'))%N%bool then q else 0.
  Definition moved (h : assignment) (e u v : N) (q : Q) : assignment :=
    fun e' v' => h e' v' - only e u q e' v' + only e v q e' v'.

  (** * Runs *)

  Inductive stage := Ascending (s : state) | Reassigning (s : state) (l : N -> N -> Q) (h : assignment).

  Inductive step : stage -> stage -> Prop :=
  | Saturate s u r S' h' : saturation s u r S' h' -> step (Ascending s) (Ascending (after s u r S' h'))
  | Locate s l : open s = [] -> (forall v, taker s v -> locates s v (l v)) ->
      step (Ascending s) (Reassigning s l (assigned s))
  | Move s l h e u v q : movable s l h e u v -> q == Qmin (h e u) (l v e - h e v) ->
      step (Reassigning s l h) (Reassigning s l (moved h e u v q)).

  (* `run n x` says that n steps can lead from the start to x. *)
  Inductive run : nat -> stage -> Prop :=
  | Start : run 0 (Ascending start)
  | Step n x x' : run n x -> step x x' -> run (S n) x'.

  Definition finished (x : stage) : Prop :=
    match x with Ascending _ => False | Reassigning s l h => forall e u v, ~ movable s l h e u v end.

  (* Some finished run has h as its h*. *)
  Definition returns (h : assignment) : Prop :=
    exists n s l, run n (Reassigning s l h) /\ finished (Reassigning s l h).
End Algorithm.
