package io.smclab.study;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.snakeyaml.engine.v2.api.DumpSettings;
import org.snakeyaml.engine.v2.api.lowlevel.Present;
import org.snakeyaml.engine.v2.common.FlowStyle;
import org.snakeyaml.engine.v2.common.ScalarStyle;
import org.snakeyaml.engine.v2.events.DocumentEndEvent;
import org.snakeyaml.engine.v2.events.DocumentStartEvent;
import org.snakeyaml.engine.v2.events.Event;
import org.snakeyaml.engine.v2.events.ImplicitTuple;
import org.snakeyaml.engine.v2.events.MappingEndEvent;
import org.snakeyaml.engine.v2.events.MappingStartEvent;
import org.snakeyaml.engine.v2.events.ScalarEvent;
import org.snakeyaml.engine.v2.events.SequenceEndEvent;
import org.snakeyaml.engine.v2.events.SequenceStartEvent;
import org.snakeyaml.engine.v2.events.StreamEndEvent;
import org.snakeyaml.engine.v2.events.StreamStartEvent;

/** Writes nodes so that {@link YamlReader} reads the same values and spellings back. */
final class YamlWriter {
  private final List<Event> events = new ArrayList<>();

  private YamlWriter() {}

  static String write(Node root) {
    YamlWriter writer = new YamlWriter();
    writer.events.add(new StreamStartEvent());
    writer.events.add(new DocumentStartEvent(false, Optional.empty(), Map.of()));
    writer.add(root);
    writer.events.add(new DocumentEndEvent(false));
    writer.events.add(new StreamEndEvent());
    DumpSettings layout =
        DumpSettings.builder()
            .setSplitLines(false)
            .setIndicatorIndent(2)
            .setIndentWithIndicator(true)
            .build();
    return new Present(layout).emitToString(writer.events.iterator());
  }

  private void add(Node node) {
    if (node.isMap()) {
      FlowStyle style = style(node.entries().values());
      events.add(new MappingStartEvent(Optional.empty(), Optional.empty(), true, style));
      node.entries()
          .forEach(
              (key, child) -> {
                add(Node.ofText(key, child.place()));
                add(child);
              });
      events.add(new MappingEndEvent());
    } else if (node.isList()) {
      events.add(
          new SequenceStartEvent(Optional.empty(), Optional.empty(), true, style(node.items())));
      node.items().forEach(this::add);
      events.add(new SequenceEndEvent());
    } else {
      String text = node.isNull() ? "null" : node.spelling();
      boolean plain = Objects.equals(Scalars.value(text), node.value());
      events.add(
          new ScalarEvent(
              Optional.empty(),
              Optional.empty(),
              new ImplicitTuple(plain, true),
              text,
              plain ? ScalarStyle.PLAIN : ScalarStyle.DOUBLE_QUOTED));
    }
  }

  private static FlowStyle style(Collection<Node> children) {
    return children.stream().anyMatch(child -> child.isMap() || child.isList())
        ? FlowStyle.BLOCK
        : FlowStyle.FLOW;
  }
}
