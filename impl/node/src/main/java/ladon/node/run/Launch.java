package ladon.node.run;

import java.io.IOException;
import java.util.List;
import java.util.Objects;
import ladon.core.config.Config;
import ladon.node.app.Application;
import ladon.node.setup.Charter;
import ladon.node.setup.Home;
import ladon.node.store.Store;
import ladon.node.store.Tracer;

/**
 * What to start a replica with.
 *
 * @param config the charter's, unless the replica is to be made slow
 * @param loss what its operator says of its data, if it has none
 */
public record Launch(
    Home home,
    Charter charter,
    int id,
    Application application,
    Config config,
    Loss loss,
    Tracing tracing) {
  /** What an operator says of a replica that starts without data. */
  public enum Loss {
    /** Nothing: the mark beside the data tells a lost disk from a first start. */
    UNSTATED,
    /** It has run before, so it abstains until its forgotten votes can do no harm. */
    ABSTAIN,
    /** It has run before, but too few others can vote, so it must vote at once. */
    FORCE_VOTE
  }

  /** Opens the replica's trace. */
  @FunctionalInterface
  public interface Tracing {
    Tracing NONE = to(effect -> {});

    Tracer open(Store store) throws IOException;

    /** A trace that is kept elsewhere. A file's mark is dropped, as that file now misses steps. */
    static Tracing to(Tracer tracer) {
      return store -> {
        store.append(List.of(), new byte[0]);
        return tracer;
      };
    }
  }

  public Launch {
    Objects.requireNonNull(application, "the application is null");
  }

  public Launch(
      Home home,
      Charter charter,
      int id,
      Application application,
      Config config,
      boolean lost,
      Tracing tracing) {
    this(home, charter, id, application, config, lost ? Loss.ABSTAIN : Loss.UNSTATED, tracing);
  }

  public Launch(Home home, Charter charter, int id, Application application) {
    this(home, charter, id, application, charter.config(), Loss.UNSTATED, Tracing.NONE);
  }
}
