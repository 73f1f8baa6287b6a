------------------------------- MODULE Timers -------------------------------
(***************************************************************************)
(* Who must act, and when: the fairness under which Ladon is live. There   *)
(* are three kinds of step. Work is what honest replicas get done with no  *)
(* help from the faulty. A Timeout is a seal or a view change. Both are    *)
(* fair. Mischief is what needs a faulty replica, and may never happen.    *)
(*                                                                         *)
(* THE TIMING ASSUMPTION. From epoch CalmEpoch on, a timer runs out only   *)
(* when there is no Work left to do. That is what "after GST" means here:  *)
(* the grace period and the view timers are longer than it takes an honest *)
(* leader to catch up with the epoch and to land the blocks that it owes.  *)
(* The faulty replicas may still be any amount faster than the honest.     *)
(***************************************************************************)
EXTENDS Buckets

CONSTANTS
    \* Without floors, no replica lifts a floor, closes or seals, and the
    \* actions of module Floors are those of module Ladon, in either profile.
    \* @type: Bool;
    UseFloors,
    \* @type: Int;
    CalmEpoch

VARIABLE
    \* The views that have ended. How replicas agree on that is up to the engine.
    \* @type: Set({ epoch: Int, instance: Int, view: Int });
    deposed

liveVars == <<allVars, deposed>>

ViewOf(p, i)   == Cardinality({d \in deposed : d.epoch = epoch[p] /\ d.instance = i})
LeaderAt(p, i) == Leader(epoch[p], i, ViewOf(p, i))

\* Closing by promises does not count: others may still need the instance to decide.
Undecided(p) == {i \in OpenInstances(p) : NextSlot(p, i) \notin nils}

\* The batch with digest d for the round and view that p is at in instance i.
\* @type: (Int, Int, Str) => $batch;
NextBatch(p, i, d) ==
    [epoch |-> epoch[p], instance |-> i, round |-> NextSlot(p, i).round,
     view |-> ViewOf(p, i), digest |-> d]

-----------------------------------------------------------------------------
(***************************************************************************)
(* Some replica's promise is held down by a report for an undecided round. *)
(* A liar can lift the others' floors and leave that one behind. It cannot *)
(* change the view alone, so all must want the round decided.              *)
(***************************************************************************)
Pinned(p, i) ==
    \E q \in Honest : \E m \in Binding(q, NextSlot(p, i)) : m.rank < curRank[q]

\* Nothing proves a pin. A model names here the replicas to which a liar shows one for every round.
\* @type: Set(Int);
Misled == {}

\* The long timer runs.
Expects(p, i) == ~ UseFloors \/ WaitingFor(p, i) # {} \/ Pinned(p, i) \/ p \in Misled

\* The short timer runs.
Presses(p, i) ==
    \/ Binding(p, NextSlot(p, i)) # {}
    \/ p \in sealed
    \/ \E b \in Unconfirmed(p) : i \in Holding(p, b)

JustTookOver(p, i) ==
    /\ ViewOf(p, i) > 0
    /\ \A b \in Current(p) : b.instance = i => b.view < ViewOf(p, i)

\* A replica whose timer runs tells the leader, which may not have been shown the cause.
Reminded(p, i) ==
    \E q \in Honest : /\ epoch[q] = epoch[p] /\ i \in Undecided(q) /\ NextSlot(q, i) = NextSlot(p, i)
                      /\ Expects(q, i) \/ Presses(q, i)

\* Otherwise a leader is quiet. It fills the epoch while any transaction waits.
Owes(p, i) == Reminded(p, i) \/ curRank[p] >= maxRank(p) \/ JustTookOver(p, i) \/ Waiting(p) # {}

-----------------------------------------------------------------------------
\* @type: $batch => Set($report);
ReportsOf(a) == {m \in reports : m.subject = Subject(a)}

\* Leader p proposes batch a with the honest reports that it has.
\* @type: (Int, $batch) => Bool;
ProposesWithHonest(p, a) ==
    LET others == {m \in ReportsOf(a) : m.replica # p}
        known  == Highest({curRank[p]} \cup {m.rank : m \in others})
        ranks  == [s \in {m.replica : m \in others} \cup {p} |->
                      IF s = p THEN known ELSE (CHOOSE m \in others : m.replica = s).rank]
        last   == LastRank(p, a.instance)
    IN  OnPropose(p, WithRank(a, RankFrom(known, last, maxRank(p))), last, ranks)

\* Replica p takes its part in a round that an honest replica leads.
Serves(p, i) ==
    \E a \in {NextBatch(p, i, d) : d \in Digest} \cap GeneratedBatches :
        \/ /\ p # LeaderAt(p, i)
           /\ \A m \in ReportsOf(a) : m.replica # p
           /\ OnReport(p, Subject(a), curRank[p])
        \/ p = LeaderAt(p, i) /\ ProposesWithHonest(p, a)
        \/ \E b \in {c \in ProposedBlocks : BatchOf(c) = a} :
               \/ b \notin certified /\ OnCertify(p, b)
               \/ IsQuorum({q \in Honest : epoch[q] = b.epoch /\ curRank[q] >= b.rank}) /\ OnCommit(p, b)

Leads(p, i) ==
    IF p \in sealed
    THEN IsQuorum({q \in sealed : epoch[q] = epoch[p]}) /\ OnNil(p, NextSlot(p, i))
    ELSE Owes(p, i) /\ \E d \in Digest : Payload(d) = WaitingFor(p, i) /\ OnGenerate(p, NextBatch(p, i, d))

\* Replica p lifts a floor or closes an instance, on the word of replicas that are Enough.
\* @type: (Int, Set(Int) => Bool) => Bool;
Lifts(p, Enough(_)) ==
    /\ UseFloors
    /\ \E i \in Unended(p) :
           LET x     == NextSlot(p, i)
               ranks == {r \in CertifiedRanks(epoch[p]) :
                            r >= FlooredPosition(p, i).rank /\ Enough({q \in Honest : PromisesRank(q, x, r)})}
           IN  IF Enough({q \in Honest : PromisesEnd(q, x)}) \/ x \in nils \/ EndsInCheckpoint(p, i)
               THEN OnClose(p, i)
               ELSE ranks # {} /\ OnFloor(p, i, Highest(ranks))

\* Certificates travel with promises and decisions, so what one replica knows, all learn.
Hears(p) ==
    \/ \E q \in Honest : curRank[q] > curRank[p] /\ epoch[q] = epoch[p] /\ OnLearn(p, curRank[q])
    \/ \E b \in Decided \ committed[p] : OnCommit(p, b)

Orders(p) ==
    \/ \E b \in Unconfirmed(p) : OnConfirm(p, b)
    \/ OnCheckpoint(p)
    \/ \E c \in SignedCheckpoints : Obtainable(c) /\ OnStabilize(p, c)
    \/ OnStartEpoch(p)

Runs(p) ==
    \E i \in Undecided(p) :
        /\ epoch[p] \in Epoch
        /\ LeaderAt(p, i) \in Honest
        /\ Serves(p, i) \/ (p = LeaderAt(p, i) /\ Leads(p, i))

Work == (\E p \in Honest : Hears(p) \/ Lifts(p, IsQuorum) \/ Orders(p) \/ Runs(p)) /\ UNCHANGED deposed

-----------------------------------------------------------------------------
MayExpire(p) == epoch[p] < CalmEpoch \/ ~ ENABLED Work

GraceOver(p) == MayExpire(p)

Seals(p) == UseFloors /\ GraceOver(p) /\ OnSeal(p) /\ UNCHANGED deposed

\* When more than F honest replicas ask for a new view, the others join them.
Deposes(p, i) ==
    /\ epoch[p] \in Epoch
    /\ Cardinality({q \in Honest : /\ epoch[q] = epoch[p] /\ i \in Undecided(q)
                                   /\ Expects(q, i) \/ Presses(q, i)}) > F
    /\ MayExpire(p)
    /\ deposed' = deposed \cup {[epoch |-> epoch[p], instance |-> i, view |-> ViewOf(p, i)]}
    /\ UNCHANGED allVars

Timeout == \E p \in Honest : Seals(p) \/ \E i \in Undecided(p) : Deposes(p, i)

\* Any step of the protocol but a seal, an honest leader's batch, or a batch that is refused.
Mischief ==
    /\ FloorNext
    /\ sealed' \subseteq sealed
    /\ \A g \in generated' \ generated :
           /\ Leader(g.batch.epoch, g.batch.instance, g.batch.view) \in Faulty
           /\ \E p \in Honest : epoch[p] = g.batch.epoch /\ Admits(p, g.batch)
    /\ UseFloors \/ epoch' # epoch \/ UNCHANGED <<floor, closed>>
    /\ UNCHANGED deposed

LiveInit == FloorInit /\ deposed = {}

\* Honest replicas have finitely much to do in a view, so one condition is enough.
LiveSpec == LiveInit /\ [][Work \/ Timeout \/ Mischief]_liveVars /\ WF_liveVars(Work \/ Timeout)

\* Or else, under a policy that bans replaced leaders, the faulty replicas could choose who leads.
HonestLeadersStay == \A d \in deposed : d.epoch >= CalmEpoch => Leader(d.epoch, d.instance, d.view) \in Faulty

THEOREM (UseFloors => Rules = Strict) => (LiveSpec => GLiveness /\ GTotality /\ []HonestLeadersStay)
=============================================================================
