package io.smclab.study;

import io.smclab.study.Node.Place;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.api.YamlUnicodeReader;
import org.snakeyaml.engine.v2.api.lowlevel.Parse;
import org.snakeyaml.engine.v2.events.AliasEvent;
import org.snakeyaml.engine.v2.events.CollectionEndEvent;
import org.snakeyaml.engine.v2.events.DocumentStartEvent;
import org.snakeyaml.engine.v2.events.Event;
import org.snakeyaml.engine.v2.events.MappingStartEvent;
import org.snakeyaml.engine.v2.events.NodeEvent;
import org.snakeyaml.engine.v2.events.ScalarEvent;
import org.snakeyaml.engine.v2.exceptions.Mark;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import org.snakeyaml.engine.v2.exceptions.ReaderException;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;

/** Builds nodes from the parser's events, which lets it keep lines and stop at the limits. */
final class YamlReader {
  private static final String STRING_TAG = "tag:yaml.org,2002:str";
  private static final char UNDECODED = '\uFFFD';
  private static final Pattern BEFORE_QUOTES = Pattern.compile("(?m)^[^\"'\r\n]+");
  private static final Pattern NO_BREAK = Pattern.compile("[\\u00A0\\u2007\\u202F]");
  private static final Pattern RUN_TOGETHER = Pattern.compile("[\\w.]+\\s*=.*|[\\w.]+:\\S.*");

  private record Anchored(Node node, long size, int height) {}

  private final Place origin;
  private final Iterator<Event> events;
  private final Map<String, Anchored> anchors = new HashMap<>();
  private int aliases;
  private long values;
  private int deepest;

  private YamlReader(String text, Place origin) {
    this.origin = origin;
    events =
        new Parse(LoadSettings.builder().build()).parseString(withPlainSpaces(text)).iterator();
  }

  // Text copied from a web page is indented with no-break spaces, which nobody can see.
  private static String withPlainSpaces(String text) {
    return BEFORE_QUOTES
        .matcher(text)
        .replaceAll(
            part -> Matcher.quoteReplacement(NO_BREAK.matcher(part.group()).replaceAll(" ")));
  }

  /** The text of a file. Bytes that are not Unicode are marked, and do no harm in a comment. */
  static String decode(byte[] bytes) throws IOException {
    Charset charset;
    try (YamlUnicodeReader probe = new YamlUnicodeReader(new ByteArrayInputStream(bytes))) {
      probe.read();
      charset = probe.getEncoding();
    } catch (java.nio.charset.CharacterCodingException e) {
      charset = StandardCharsets.UTF_8;
    }
    // Without a byte-order mark, the zero byte of the first character gives UTF-16 away.
    if (charset.equals(StandardCharsets.UTF_8)
        && bytes.length > 1
        && (bytes[0] == 0 || bytes[1] == 0)) {
      charset = bytes[0] == 0 ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE;
    }
    return new String(bytes, charset).replaceFirst("^\uFEFF+", "");
  }

  /** Reads one document. An origin with line 0 is an option, and then so is every place. */
  static Node read(String text, Place origin) {
    try {
      return new YamlReader(text, origin).document();
    } catch (MarkedYamlEngineException e) {
      throw placed(origin, e.getProblemMark()).mistake("this is not valid YAML: " + explained(e));
    } catch (ReaderException e) {
      int index = Math.max(0, text.indexOf(e.getCodePoint()));
      int line = (int) text.substring(0, index).chars().filter(c -> c == '\n').count();
      throw placed(origin, line)
          .mistake(
              String.format(
                  "the character U+%04X cannot stand in YAML; is this a text file?",
                  e.getCodePoint()));
    } catch (YamlEngineException e) {
      throw origin.mistake("this is not valid YAML: " + e.getMessage());
    }
  }

  private static String explained(MarkedYamlEngineException e) {
    String problem = e.getProblem();
    String context = e.getContext() == null ? "" : e.getContext();
    String since = e.getContextMark().map(mark -> " on line " + (mark.getLine() + 1)).orElse("");
    if (problem.contains("TAB")) {
      return "use spaces, not tabs";
    }
    if (problem.contains("'`'")) {
      return "remove the backticks; they belong to the page that the study was copied from";
    }
    if (context.contains("flow") || context.contains("quoted")) {
      return problem + "; check the commas, and that the bracket or quote" + since + " is closed";
    }
    if (context.contains("simple key")) {
      return "the key" + since + " needs a colon and a space after it";
    }
    if (problem.contains("mapping values") || context.contains("block")) {
      return problem
          + "; check the indentation, put a space after each colon, and quote text that holds ': '";
    }
    return problem;
  }

  private static Place placed(Place origin, Optional<Mark> mark) {
    return placed(origin, mark.map(Mark::getLine).orElse(0));
  }

  private static Place placed(Place origin, int linesBefore) {
    return origin.line() == 0
        ? origin
        : new Place(origin.source(), linesBefore + 1, origin.folder());
  }

  private Node document() {
    Node document = new Node(null, "", origin);
    while (events.hasNext()) {
      if (events.next() instanceof DocumentStartEvent) {
        Node next = node(events.next(), 1);
        if (!document.isNull() && !next.isNull()) {
          throw next.mistake("a second YAML document starts here; a file holds one study");
        }
        document = next.isNull() ? document : next;
      }
    }
    return document;
  }

  private Node node(Event event, int depth) {
    Place place = placed(origin, event.getStartMark());
    if (event instanceof AliasEvent alias) {
      return aliased(alias.getAlias().getValue(), depth, place);
    }
    long valuesBefore = values;
    int deepestBefore = deepest;
    deepest = 0;
    count(1, depth, place);
    Node node;
    if (event instanceof ScalarEvent scalar) {
      node = scalar(scalar, place);
    } else {
      node = event instanceof MappingStartEvent ? map(depth, place) : list(depth, place);
    }
    Anchored anchored = new Anchored(node, values - valuesBefore, deepest - depth);
    ((NodeEvent) event).getAnchor().ifPresent(name -> anchors.put(name.getValue(), anchored));
    deepest = Math.max(deepest, deepestBefore);
    return node;
  }

  private Node aliased(String name, int depth, Place place) {
    Anchored anchored = anchors.get(name);
    if (anchored == null) {
      throw place.mistake("the alias *" + name + " has no complete anchor &" + name + " before it");
    }
    if (++aliases > Limits.ALIASES) {
      throw place.mistake(Limits.exceeded("aliases", aliases, Limits.ALIASES));
    }
    count(anchored.size(), depth + anchored.height(), place);
    return anchored.node();
  }

  private void count(long more, int depth, Place place) {
    values += more;
    deepest = Math.max(deepest, depth);
    if (values > Limits.VALUES) {
      throw place.mistake(
          Limits.exceeded("values, with aliases written out,", (double) values, Limits.VALUES));
    }
    if (depth > Limits.NESTING) {
      throw place.mistake(Limits.exceeded("levels of nesting", depth, Limits.NESTING));
    }
  }

  private static Node scalar(ScalarEvent event, Place place) {
    String text = event.getValue();
    if (text.indexOf(UNDECODED) >= 0) {
      throw place.mistake("'" + text + "' is not in UTF-8; save the file in that encoding");
    }
    boolean resolved = event.getTag().map(tag -> !tag.equals(STRING_TAG)).orElse(event.isPlain());
    return new Node(resolved ? Scalars.value(text) : text, text, place);
  }

  private Node list(int depth, Place place) {
    List<Node> items = new ArrayList<>();
    for (Event event = events.next();
        !(event instanceof CollectionEndEvent);
        event = events.next()) {
      items.add(node(event, depth + 1));
    }
    return Node.ofList(items, place);
  }

  private Node map(int depth, Place place) {
    Map<String, Node> entries = new LinkedHashMap<>();
    for (Event event = events.next();
        !(event instanceof CollectionEndEvent);
        event = events.next()) {
      Node key = node(event, depth + 1);
      String name = key.text("a key");
      Node value = node(events.next(), depth + 1).at(key.place());
      if (value.isNull() && RUN_TOGETHER.matcher(name).matches()) {
        throw key.mistake(
            "write '"
                + name.replaceFirst("\\s*[:=]\\s*", ": ")
                + "', with a colon and a space, for '"
                + name
                + "'");
      }
      if (value.isNull() && key.value() instanceof Number) {
        throw key.mistake(
            "the number "
                + name
                + " stands alone; write numbers without commas, as in 0.5 or 10000");
      }
      Node earlier = entries.put(name, value);
      if (earlier != null) {
        throw key.mistake(
            "the key '" + name + "' is repeated; it was already given at " + earlier.place());
      }
    }
    return Node.ofMap(merged(entries), place);
  }

  // "<<: *defaults" brings in the keys that the map does not give itself.
  private static Map<String, Node> merged(Map<String, Node> entries) {
    Node shared = entries.remove("<<");
    if (shared != null) {
      for (Node map : shared.isList() ? shared.items() : List.of(shared)) {
        if (!map.isMap()) {
          throw shared.mistake("<< takes the alias of a map; got " + map);
        }
        map.entries().forEach(entries::putIfAbsent);
      }
    }
    return entries;
  }
}
