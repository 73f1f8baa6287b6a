----------------------------- MODULE MCLiveness -----------------------------
(***************************************************************************)
(* Module Timers with one transaction and two instances, which the faulty  *)
(* replica and replica 2 lead in every epoch. Each behaviour ends when the *)
(* last epoch does, so "eventually" means "by then".                       *)
(*                                                                         *)
(* Replicas hear, order and vote at once and in turn. What stays free is   *)
(* when an honest leader generates, when timers run out, and the mischief: *)
(* the faulty leader generates a batch without the transaction, shows it   *)
(* to one replica or two, has it decided at any later time or never, and   *)
(* lies to replica 0 or 2. This is a bound and not a reduction.            *)
(***************************************************************************)
EXTENDS Timers, MCBounds, TLC

\* The replicas to which the faulty leader is showing its batch.
VARIABLE shown

MCLeader(e, i, v) == (3 - i + v) % N
MCPayload(d) == IF d = "empty" THEN {} ELSE Transaction
MCLogLength == 1 .. EpochCount * InstanceCount * EpochLength

Liar == 3
First(S) == CHOOSE p \in S : \A q \in S : p <= q

\* The replicas that are at a round which the faulty replica leads.
Led == {p \in Honest : epoch[p] \in Epoch /\ 0 \in Undecided(p) /\ LeaderAt(p, 0) = Liar}

Censored(p) == NextBatch(p, 0, "empty")

Announces ==
    /\ 0 \in Led
    /\ OnGenerate(Liar, Censored(0))
    /\ shown' \in {S \in {{1}, {0, 1}} : S \subseteq Led \ sealed}

\* It claims either the highest certified rank, to race ahead, or no more than it must.
Lands ==
    /\ 0 \in Led
    /\ LET a      == Censored(0)
           honest == ReportsOf(a)
           least  == Highest({minRank[0] - 1} \cup {m.rank : m \in honest})
           last   == LastRank(0, 0)
       IN  \E claim \in {least, Highest({least} \cup CertifiedRanks(a.epoch))} :
               /\ \A b \in ProposedBlocks : BatchOf(b) # a
               /\ OnPropose(Liar, WithRank(a, RankFrom(claim, last, maxRank(0))), last,
                            (Liar :> claim) @@ [s \in {m.replica : m \in honest} |->
                                                  (CHOOSE m \in honest : m.replica = s).rank])

Votes ==
    \E b \in {c \in ProposedBlocks \ Decided : BatchOf(c) = Censored(0)} :
        IF b \in certified THEN OnCommit(0, b) ELSE OnCertify(0, b)

ServesNext(p) ==
    \E i \in Undecided(p) : epoch[p] \in Epoch /\ LeaderAt(p, i) \in Honest /\ Serves(p, i)

Local(p) ==
    IF ENABLED Hears(p) THEN Hears(p)
    ELSE IF ENABLED Lifts(p, IsQuorum) THEN Lifts(p, IsQuorum)
    ELSE Orders(p)

\* The first replica's grace period ends when it may, and the others' right after.
SealsToo == \E p \in Honest \ sealed : p - 1 \in sealed /\ epoch[p] = epoch[p - 1] /\ OnSeal(p)

Expires ==
    \/ Seals(0)
    \/ \E i \in Undecided(0) :
           /\ LeaderAt(0, i) = Liar \/ ~ ENABLED (Work \/ Seals(0))
           /\ Deposes(0, i)

Lies == \E p \in {0, 2} : Unconfirmed(p) # {} /\ Lifts(p, EnoughPromises)

modelVars == <<liveVars, shown>>

Still == UNCHANGED <<deposed, shown>>

ModelNext ==
    IF shown # {}
    THEN /\ OnReport(First(shown), Subject(Censored(0)), curRank[First(shown)])
         /\ shown' = shown \ {First(shown)} /\ UNCHANGED deposed
    ELSE IF ENABLED SealsToo THEN SealsToo /\ Still
    ELSE IF ENABLED Local(0) THEN Local(0) /\ Still
    ELSE IF ENABLED Local(1) THEN Local(1) /\ Still
    ELSE IF ENABLED Local(2) THEN Local(2) /\ Still
    ELSE IF ENABLED Votes THEN Votes /\ Still
    ELSE IF ENABLED ServesNext(0) THEN ServesNext(0) /\ Still
    ELSE IF ENABLED ServesNext(1) THEN ServesNext(1) /\ Still
    ELSE IF ENABLED ServesNext(2) THEN ServesNext(2) /\ Still
    ELSE \/ (Work \/ Expires) /\ UNCHANGED shown
         \/ Announces /\ UNCHANGED deposed
         \/ (Lands \/ Lies) /\ Still

(***************************************************************************)
(* No step can be undone and the states are finitely many, so a behaviour  *)
(* is fair just if it ends with no Work and no Timeout left. That costs    *)
(* TLC a test per state, where LiveSpec's WF costs one per step as well.   *)
(***************************************************************************)
AtRest == shown = {} /\ ~ ENABLED (Work \/ Timeout)

\* If the schedule held back a step that is due, TLC would report a deadlock.
ModelSpec ==
    /\ LiveInit /\ shown = {}
    /\ [][ModelNext \/ (AtRest /\ UNCHANGED modelVars)]_modelVars
    /\ []<>AtRest

\* The spec's own steps with all its Mischief, for random runs. They can show only safety.
LiteralSpec == LiveInit /\ shown = {} /\ [][(Work \/ Timeout \/ Mischief) /\ UNCHANGED shown]_modelVars

-----------------------------------------------------------------------------
\* A witness: TLC must find a fair run in which the faulty leader closed first, to no avail.
NeverRaced ==
    ~ /\ \E b, c \in BlocksIn(log[0]) :
             Payload(b.digest) # {} /\ c.instance = 0 /\ c.view = 0 /\ c.rank < b.rank
      /\ AtRest

\* In place of Misled: the honest leader's backups.
Backups == {0, 1}

\* Seeded faults, in place of Owner, GraceOver, Pinned and Reminded.
NoRotation(e, t) == t % N
NoGrace(p) == TRUE
NeverPinned(p, i) == FALSE
ByItselfAlone(p, i) == Expects(p, i)
=============================================================================
