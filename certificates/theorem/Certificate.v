(* The dual LP of Section 2.2, and the certificate that is written for a finished run. *)

From VCHC Require Export Algorithm.

(* The constraints of LP (2). They have no m. `0 <= slack` is c z + sum d g - eta <= w. *)
Record feasible_dual (P : instance) (psi : dual) : Prop := {
  y_nonneg : forall e, In e (E P) -> 0 <= y psi e;
  vertex_constraints : forall v, In v (V P) -> 0 <= z psi v /\ 0 <= eta psi v /\ 0 <= slack P psi v;
  edge_constraints : forall e v, In e (edges_at P v) -> 0 <= g psi e v /\ y psi e <= z psi v + g psi e v
}.

(* P, H and LB of the errata. LB is the objective of LP (2), with the original m. *)
Definition demand_value (P : instance) (psi : dual) : Q := sum (E P) (fun e => demand P e * y psi e).
Definition eta_value (P : instance) (psi : dual) : Q := sum (V P) (fun v => as_Q (multiplicity P v) * eta psi v).
Definition lower_bound (P : instance) (psi : dual) : Q := demand_value P psi - eta_value P psi.

(* Erratum 5: nothing in a run keeps the constraints of a vertex without supply, so its dual is set afterwards. *)
Definition completed (P : instance) (k : N) (psi : dual) : dual :=
  let largest_y v := fold_right (fun e => Qmax (y psi e)) 0 (edges_at P v) in
  {| y := y psi;
     z v := if 0 <? supply P k v then z psi v else largest_y v;
     g e v := if 0 <? supply P k v then g psi e v else 0;
     eta v := if 0 <? supply P k v then eta psi v else Qmax 0 (capacity P v * largest_y v - weight P v) |}.

(* [f 0; f 1; ...] up to the largest of the names, since a certificate lists its numbers by position. *)
Definition listed {A} (names : list N) (f : N -> A) : list A :=
  map (fun i => f (N.of_nat i)) (seq 0 (S (list_max (map N.to_nat names)))).

(* h and Psi as the checker of soundness.v takes them. The claims are the cost, LB and, unless k = 1, the corrected
   ratio. There is no Hall set. *)
Definition certificate_of (P : instance) (k : N) (h : assignment) (psi : dual) : certificate :=
  let g_table := listed (E P) (fun e => spread (members P e) (g psi e)) in
  Cover h (cost P h) (lower_bound P psi) (if (k =? 1)%N then None else Some (corrected_ratio P k))
    (Dual (listed (E P) (y psi)) (listed (V P) (z psi)) (listed (V P) (eta psi)) (Some g_table)) None.
