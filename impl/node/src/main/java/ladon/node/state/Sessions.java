package ladon.node.state;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import ladon.node.wire.Answer;
import ladon.node.wire.SnapshotHead;
import org.jspecify.annotations.Nullable;

/** The answers to each client's bundles, kept so that a repeated bundle is not executed again. */
final class Sessions {
  private final class Session {
    /** Without their results. */
    final TreeMap<Long, Answer> answers = new TreeMap<>();

    /** The results that are still kept, by sequence number. */
    final TreeMap<Long, KeptResults.Handle> results = new TreeMap<>();

    long resultBytes;
    long next;

    void add(Answer answer) throws IOException {
      answers.put(answer.sequence(), answer.withoutResults());
      if (answer.results().length() > 0) {
        results.put(answer.sequence(), kept.put(answer.results()));
        resultBytes += answer.results().length();
      }
    }

    void dropOldestResults() throws IOException {
      KeptResults.Handle oldest = Objects.requireNonNull(results.pollFirstEntry()).getValue();
      resultBytes -= oldest.length();
      kept.drop(oldest);
    }

    Answer withResults(Answer answer) throws IOException {
      KeptResults.Handle handle = results.get(answer.sequence());
      return handle == null
          ? answer
          : new Answer(answer.sequence(), answer.nonce(), answer.sn(), kept.get(handle));
    }

    List<Answer> view() {
      List<Answer> bare = List.copyOf(answers.values());
      return new AbstractList<>() {
        @Override
        public Answer get(int index) {
          try {
            return withResults(bare.get(index));
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        }

        @Override
        public int size() {
          return bare.size();
        }
      };
    }
  }

  private final int window;
  private final long maxResultBytes;
  private final KeptResults kept;
  private final Map<Integer, Session> sessions = new TreeMap<>();

  Sessions(int window, long maxResultBytes, KeptResults kept) {
    this.window = window;
    this.maxResultBytes = maxResultBytes;
    this.kept = kept;
  }

  /** Keeps an answer, and drops the results of those before {@code answered}. */
  synchronized void record(int client, Answer answer, long answered) throws IOException {
    Session session = sessions.computeIfAbsent(client, key -> new Session());
    session.add(answer);
    while (session.answers.containsKey(session.next)) {
      session.next++;
    }
    while (!session.results.isEmpty()
        && (session.results.firstKey() < Math.max(answered, session.next - window)
            || session.resultBytes > maxResultBytes)) {
      session.dropOldestResults();
    }
    session.answers.headMap(session.next - window).clear();
  }

  synchronized boolean isUsed(int client, long sequence) {
    Session session = sessions.get(client);
    return session != null && (sequence < session.next || session.answers.containsKey(sequence));
  }

  /** The answer for a sequence number that has been used. */
  synchronized @Nullable Answer answerTo(int client, long sequence) throws IOException {
    Session session = sessions.get(client);
    Answer answer = session == null ? null : session.answers.get(sequence);
    if (session != null && answer != null) {
      return session.withResults(answer);
    }
    return sequence < next(client) ? Answer.forgotten(sequence) : null;
  }

  synchronized long next(int client) {
    Session session = sessions.get(client);
    return session == null ? 0 : session.next;
  }

  /** Views that fetch each answer's results when asked. They last until the next change. */
  synchronized List<SnapshotHead.Session> export() {
    List<SnapshotHead.Session> all = new ArrayList<>();
    sessions.forEach(
        (client, session) ->
            all.add(new SnapshotHead.Session(client, session.next, session.view())));
    return all;
  }

  synchronized void clear() throws IOException {
    sessions.clear();
    kept.clear();
  }

  /** Takes back an answer from a snapshot. */
  synchronized void restore(int client, long next, Answer answer) throws IOException {
    Session session = sessions.computeIfAbsent(client, key -> new Session());
    session.next = next;
    session.add(answer);
  }
}
