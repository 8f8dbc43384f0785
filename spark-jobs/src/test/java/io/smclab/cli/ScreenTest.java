package io.smclab.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.StringLength;
import org.junit.jupiter.api.Test;

class ScreenTest {
  @Property(tries = 100, seed = "1")
  void anyTextFitsItsLines(
      @ForAll @Chars({'a', 'b', 'c', ' ', '\n'}) @StringLength(max = 600) String text,
      @ForAll @IntRange(min = 1, max = 3) int most) {
    assertThat(Screen.wrapped(text, most))
        .hasSizeBetween(1, most)
        .allMatch(line -> line.length() <= Screen.WIDTH && !line.contains("\n"));
  }

  @Test
  void aLongMessageKeepsItsCauseAndItsCure() {
    String message = "the cause " + "and so on ".repeat(15) + "the cure";
    assertThat(String.join("", Screen.wrapped(message, 3)).replace("  ", " ")).isEqualTo(message);
    List<String> line = Screen.wrapped(message, 1);
    assertThat(line.get(0)).startsWith("the cause").contains("...").endsWith("the cure");
  }
}
