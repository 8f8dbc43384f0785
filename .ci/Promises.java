import io.smclab.cli.Main;
import io.smclab.cli.Subcommand;
import io.smclab.datasets.DataRequest;
import io.smclab.method.Catalog;
import io.smclab.method.Method;
import io.smclab.model.Model;
import io.smclab.model.Parameter;
import io.smclab.settings.Setting;
import io.smclab.settings.SettingException;
import io.smclab.settings.Settings;
import io.smclab.shaded.picocli.CommandLine;
import io.smclab.shaded.picocli.CommandLine.Model.ArgSpec;
import io.smclab.shaded.picocli.CommandLine.Model.OptionSpec;
import io.smclab.store.TableName;
import io.smclab.study.BadInputException;
import io.smclab.study.BundledStudies;
import io.smclab.study.StudyFile;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.function.DoublePredicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.io.LocalInputFile;

/**
 * Prints what the smclab.jar on the class path offers its users, one fact to a line. A later
 * release may add lines but lose none. It uses the public interface alone, so it runs on any
 * release. Its arguments are a folder of studies to plan, and an empty folder.
 */
final class Promises {
  private static final Catalog CATALOG = Catalog.load(Promises.class.getClassLoader());
  private static final String STUDY =
      """
      replications: 2
      model: linear-gaussian
      parameters: {phi: 0.5, state_var: 1, obs_var: 1}
      data: {length: 20}
      methods: [filter]
      """;

  /** A range may widen, so it is described by which of these it holds. */
  private static final double[] PROBES =
      DoubleStream.concat(
              DoubleStream.of(-1e9, -1, -0.5, 0, 1e-9, 0.01, 0.5, 0.51, 0.99, 1.01, 2, 3, 5),
              IntStream.rangeClosed(0, 15).mapToDouble(k -> Math.pow(10, k)))
          .toArray();

  private Promises() {}

  public static void main(String[] args) throws IOException {
    commands();
    CATALOG.models().forEach(Promises::model);
    for (Method method : CATALOG.methods()) {
      promise("method " + method.name(), "is of kind " + method.kind());
      settings("method " + method.name() + ", setting ", method.settings());
    }
    settings("data key ", DataRequest.settings());
    keys();
    studies(Path.of(args[0]));
    tables(Path.of(args[1]));
  }

  private static void promise(String subject, String fact) {
    System.out.println(subject + ": " + fact);
  }

  private static void commands() {
    Pattern.compile("(?m)^ +(-\\w), (--[\\w-]+)")
        .matcher(smclab("--help"))
        .results()
        .forEach(flag -> promise("smclab", "takes " + flag.group(1) + " and " + flag.group(2)));
    ServiceLoader.load(Subcommand.class).forEach(each -> command("smclab", new CommandLine(each)));
  }

  private static void command(String parent, CommandLine command) {
    String name = parent + " " + command.getCommandName();
    promise(name, "is a command");
    for (OptionSpec option : command.getCommandSpec().options()) {
      Arrays.stream(option.names()).forEach(flag -> argument(name + " " + flag, option));
    }
    command
        .getCommandSpec()
        .positionalParameters()
        .forEach(word -> argument(name + " argument " + word.index().min(), word));
    command.getSubcommands().values().forEach(inner -> command(name, inner));
  }

  private static void argument(String name, ArgSpec argument) {
    IntStream.of(0, 1, 2)
        .filter(argument.arity()::contains)
        .forEach(count -> promise(name, "takes " + count + " value(s)"));
    if (!argument.required()) {
      promise(name, "may be left out");
    }
    if (argument.isMultiValue()) {
      promise(name, "may be repeated");
    }
    if (argument.type().isEnum()) {
      Arrays.stream(argument.type().getEnumConstants())
          .forEach(choice -> promise(name, "allows " + choice));
    }
  }

  private static void model(Model model) {
    String name = "model " + model.name();
    promise(name, "exists");
    settings(name + ", option ", model.options());
    Model usual;
    try {
      usual = model.configure(Settings.of(model.options(), Map.of()), Map.of());
    } catch (SettingException hasAnOptionWithoutDefault) {
      usual = model;
    }
    for (Parameter parameter : usual.parameters().list()) {
      String subject = name + ", parameter " + parameter.name();
      promise(subject, "has shape " + parameter.shape());
      range(subject, parameter.domain().range()::contains);
    }
    usual
        .defaultParameters()
        .forEach((key, value) -> promise(name + ", parameter " + key, "defaults to " + value));
  }

  private static void settings(String owner, List<Setting<?>> settings) {
    for (Setting<?> setting : settings) {
      String name = owner + setting.name();
      promise(name, "is of type " + setting.type());
      promise(
          name,
          "its first default is " + firstDefault(setting).map(String::valueOf).orElse("none"));
      range(name, value -> accepts(setting, value));
      if (setting.type() == Setting.Type.TEXT) {
        Arrays.stream(setting.allowed().split("[, ]+"))
            .filter(word -> accepts(setting, word))
            .forEach(word -> promise(name, "allows " + word));
      }
    }
  }

  // The first release has no such method, and its defaults are the first ones.
  private static Optional<?> firstDefault(Setting<?> setting) {
    try {
      return (Optional<?>) Setting.class.getMethod("firstDefault").invoke(setting);
    } catch (ReflectiveOperationException e) {
      return setting.defaultValue();
    }
  }

  private static boolean accepts(Setting<?> setting, Object value) {
    try {
      setting.parse(value);
      return true;
    } catch (SettingException e) {
      return false;
    }
  }

  private static void range(String name, DoublePredicate holds) {
    Arrays.stream(PROBES).filter(holds).forEach(value -> promise(name, "allows " + value));
  }

  private static void keys() {
    valid("a study", "zzz=1");
    valid("a method's entry", "methods=[{method: exact-mle, zzz: 1}]");
    valid("data", "data={zzz: 1}");
    valid("data.name", "data={name: zzz}");
    valid("data.transform", "data={file: y.csv, transform: [zzz]}");
    valid("record", "record={zzz: 1}");
    valid("reference", "reference=zzz");
    valid("precision", "precision={zzz: 1}");
    valid("precision.measure", "precision={measure: zzz, target_mcse: 1, max_replications: 9}");
    String prior = "methods=[{method: pmmh, priors: {phi: %s}}]";
    for (String family : valid("a prior", prior.formatted("{zzz: {}}"))) {
      valid("the prior " + family, prior.formatted("{" + family + ": {zzz: 1}}"));
    }
  }

  /** Promises the names that are offered in place of the unknown one in an assignment. */
  private static List<String> valid(String place, String assignment) {
    try {
      StudyFile.parse(STUDY, "study").set(assignment).plan(CATALOG);
    } catch (BadInputException e) {
      Matcher offered = Pattern.compile("'zzz'.* Valid: (.*)").matcher(e.getMessage());
      if (!offered.find()) {
        throw e;
      }
      List<String> names = List.of(offered.group(1).split(", "));
      names.forEach(name -> promise(place, "takes " + name));
      return names;
    }
    throw new IllegalStateException(assignment + " was not refused");
  }

  private static void studies(Path folder) throws IOException {
    BundledStudies.names().forEach(name -> promise("study " + name, "is bundled"));
    for (Path file : files(folder, ".yaml")) {
      String name = "the release's " + file.getFileName();
      try {
        StudyFile.read(file.toString())
            .plan(CATALOG)
            .columns()
            .forEach(column -> promise(name, "has column " + column.name() + " " + column.type()));
      } catch (BadInputException e) {
        // Its lines are then missing, which is a fault unless the release also lacks its data.
      }
    }
  }

  private static void tables(Path scratch) throws IOException {
    String study = Files.writeString(scratch.resolve("study.yaml"), STUDY).toString();
    Path out = scratch.resolve("results");
    smclab("run", study, "--out", out.toString(), "--master", "local[1]");
    for (TableName table : TableName.values()) {
      Path part = files(out.resolve(table.toString()), ".parquet").get(0);
      try (ParquetFileReader reader = ParquetFileReader.open(new LocalInputFile(part))) {
        reader
            .getFileMetaData()
            .getSchema()
            .getFields()
            .forEach(field -> promise("table " + table, "has " + field));
      }
    }
    header("summary", smclab("summary", out.toString(), "--format", "csv"));
    String fit =
        "fit --model linear-gaussian --method filter --format csv --set data.length=20"
            + " --set parameters.phi=0.5 --set parameters.state_var=1 --set parameters.obs_var=1";
    header("fit", smclab(fit.split(" ")));
  }

  private static void header(String command, String csv) {
    Arrays.stream(csv.lines().findFirst().orElseThrow().split(","))
        .forEach(column -> promise("the CSV of " + command, "has " + column));
  }

  private static List<Path> files(Path folder, String ending) throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files.filter(file -> file.toString().endsWith(ending)).toList();
    }
  }

  private static String smclab(String... words) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    if (Main.execute(new PrintWriter(out), new PrintWriter(err), words) != Subcommand.DONE) {
      throw new IllegalStateException("smclab " + String.join(" ", words) + " failed: " + err);
    }
    return out.toString();
  }
}
