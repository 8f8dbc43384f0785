package io.smclab.cli;

import com.google.auto.service.AutoService;
import io.smclab.datasets.DataCache;
import io.smclab.datasets.PublicSet;
import io.smclab.study.BadInputException;
import io.smclab.study.Locations;
import java.io.IOException;
import java.io.InputStream;
import java.util.Iterator;
import java.util.TreeMap;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code smclab data}: the public sets, and simulated series. */
@AutoService(Subcommand.class)
@Command(
    name = "data",
    description = "List or fetch the public data sets, or simulate a series.",
    synopsisSubcommandLabel = "COMMAND",
    subcommands = {DataCommand.Listing.class, DataCommand.Get.class, SimulateCommand.class},
    footer = {
      "  smclab data list",
      "  smclab data get nile",
      "  smclab data simulate --model linear-gaussian --length 1000 \\",
      "      --set parameters.phi=0.9 --set parameters.state_var=0.6 --set parameters.obs_var=1"
    })
public final class DataCommand implements Subcommand {
  /** The command, before its options are parsed. */
  public DataCommand() {}

  @Override
  public Integer call() {
    throw new BadInputException("say what to do: smclab data list, get NAME or simulate");
  }

  @Command(name = "list", description = "Describe the public sets, with citation and source.")
  static final class Listing implements Subcommand {
    @Mixin private Console console;

    @Override
    public Integer call() {
      DataCache cache = DataCache.standard();
      for (PublicSet set : PublicSet.all()) {
        console
            .out()
            .printf(
                "%s%n  %s%n  cite:     %s%n  source:   %s%n  sha256:   %s%n  defaults: %s%n  here:     %s%n%n",
                set.name(),
                set.description(),
                set.citation(),
                set.address(),
                set.sha256(),
                new TreeMap<>(set.defaults()),
                cache.holds(set) ? cache.file(set) : "no; smclab data get " + set.name());
      }
      return DONE;
    }
  }

  @Command(
      name = "get",
      description = "Fetch a public set into the cache, verify its checksum, and print its path.")
  static final class Get implements Subcommand {
    @Parameters(
        paramLabel = "NAME",
        completionCandidates = SetNames.class,
        description = "One of ${COMPLETION-CANDIDATES}.")
    private String name;

    @Option(
        names = "--from",
        paramLabel = "FILE",
        description = "Take it from your copy of the source, without the network.")
    private String copy;

    @Mixin private Console console;

    @Override
    public Integer call() throws IOException {
      PublicSet set = PublicSet.named(name);
      DataCache cache = DataCache.standard();
      if (copy != null) {
        try (InputStream in = openCopy()) {
          cache.adopt(set, copy, in);
        }
      } else if (!cache.holds(set)) {
        console.err().println("fetching " + set.address());
        cache.fetch(set);
      }
      console.err().println("Please cite: " + set.citation());
      console.out().println(cache.file(set));
      return DONE;
    }

    private InputStream openCopy() {
      try {
        return Locations.open(copy);
      } catch (IOException e) {
        throw new BadInputException(copy + ": " + e.getMessage(), e);
      }
    }
  }

  static final class SetNames implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return PublicSet.all().stream().map(PublicSet::name).iterator();
    }
  }
}
