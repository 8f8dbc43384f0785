package io.smclab.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.File;
import java.io.IOException;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Opens reports in headless Chromium, and tries every menu and every tooltip. */
class BrowserTest {
  private static final String WATCH =
      "<script>const faults = []; onerror = (text) => faults.push(text);</script>";
  private static final String VISIT =
      """
      <script>
      const texts = (selector) => [...document.querySelectorAll(selector)].map((node) => node.textContent);
      const seen = {title: document.title, answer: texts("#answers td").slice(0, 6), notes: texts(".note"),
          troubles: texts("#troubles td"), slopes: texts("#rates .legend > span"), heat: texts("#heat text"),
          drawn: [...document.querySelectorAll(".chart svg")].map((svg) => svg.closest("section").id),
          elements: document.querySelectorAll("*").length};
      for (const chart of charts) {
        chart.getOption().series.forEach((series, seriesIndex) =>
            series.silent || chart.dispatchAction({type: "showTip", seriesIndex, dataIndex: 0}));
      }
      seen.tips = texts(".chart .message");
      seen.injected = document.querySelectorAll("img").length;
      for (const name of [...document.querySelectorAll("select")].map((select) => select.name).reverse()) {
        const select = [...document.querySelectorAll("select")].find((each) => each.name === name);
        if (!select) continue;
        select.selectedIndex = select.length - 1;
        select.dispatchEvent(new Event("change"));
      }
      seen.lastQuantity = texts("#bands text");
      seen.faults = faults;
      document.body.textContent = "SEEN " + encodeURIComponent(JSON.stringify(seen)) + " ";
      </script>
      """;

  @TempDir Path folder;
  private final Folders study = new Folders();
  private Path chromium;

  @BeforeEach
  void findChromium() {
    chromium =
        Arrays.stream(System.getenv().getOrDefault("PATH", "").split(File.pathSeparator))
            .flatMap(
                place ->
                    Stream.of("chromium", "chromium-browser", "google-chrome")
                        .map(name -> Path.of(place, name)))
            .filter(Files::isExecutable)
            .findFirst()
            .orElse(null);
    assumeTrue(chromium != null, "needs chromium on the PATH");
  }

  private JsonNode visit(Folders.Errors errors) throws IOException, InterruptedException {
    String html =
        new String(
            Report.html(study.write(folder.resolve("results"), errors), rows -> List.of()),
            StandardCharsets.UTF_8);
    Path page =
        Files.writeString(
            folder.resolve("page.html"), html.replaceFirst("<body>", "<body>" + WATCH) + VISIT);
    List<String> command =
        new ArrayList<>(
            List.of(chromium.toString(), "--user-data-dir=" + folder.resolve("profile")));
    command.addAll(
        List.of(
            "--headless",
            "--disable-gpu",
            "--disable-quic",
            "--no-first-run",
            "--disable-background-networking",
            "--disable-component-update",
            "--disable-sync",
            "--host-resolver-rules=MAP * ~NOTFOUND",
            "--window-size=1280,900",
            "--dump-dom",
            page.toUri().toString()));
    if (System.getProperty("user.name").equals("root")) {
      command.add(1, "--no-sandbox"); // it does not start as root otherwise
    }
    Path dom = folder.resolve("dom");
    Process browser =
        new ProcessBuilder(command)
            .redirectOutput(dom.toFile())
            .redirectError(folder.resolve("log").toFile())
            .start();
    try {
      assertThat(browser.waitFor(5, TimeUnit.MINUTES)).as("Chromium ended").isTrue();
    } finally {
      browser.destroyForcibly();
    }
    Matcher seen = Pattern.compile("SEEN (%\\S+) ").matcher(Files.readString(dom));
    assertThat(seen.find())
        .as("the visit reached its end; Chromium said: %s", Files.readString(folder.resolve("log")))
        .isTrue();
    JsonNode found =
        new ObjectMapper().readTree(URLDecoder.decode(seen.group(1), StandardCharsets.UTF_8));
    assertThat(texts(found, "faults")).isEmpty();
    return found;
  }

  private static List<String> texts(JsonNode seen, String key) {
    List<String> texts = new ArrayList<>();
    seen.get(key).forEach(item -> texts.add(item.asText()));
    return texts;
  }

  @Test
  void drawsEverythingAndKeepsUsersTextAsText() throws IOException, InterruptedException {
    String markup = "</script><!--<img src=x onerror=faults.push(1)> $1 {a|b} \"é\"";
    study.name = markup;
    study.label = markup;
    study.quantities = List.of(markup, "z");
    study.axes = List.of("bandwidth", "bridge");
    study.settings =
        List.of(List.of(1L, markup), List.of(2L, markup), List.of(1L, "b"), List.of(2L, "b"));
    JsonNode seen =
        visit((cell, r) -> cell == 3 && r == 2 ? Double.NaN : Math.sqrt(1000.0 * (10 * cell + r)));
    assertThat(seen.get("injected").asInt()).isZero();
    assertThat(seen.get("title").asText()).startsWith(markup);
    assertThat(texts(seen, "answer"))
        .startsWith(markup)
        .containsSequence("2.50 ± 0.65", "yes")
        .endsWith("10");
    assertThat(texts(seen, "drawn"))
        .containsExactly(
            "bands", "boxes", "rates", "costs", "sweeps", "sweeps", "sweeps", "sweeps", "sweeps",
            "sweeps", "heat");
    assertThat(texts(seen, "slopes")).containsOnly("slope -0.50");
    assertThat(texts(seen, "heat")).contains("2.50 ± 0.65", "22.50 ± 0.65");
    assertThat(texts(seen, "tips")).anyMatch(tip -> tip.contains(markup));
    assertThat(texts(seen, "notes")).anyMatch(note -> note.startsWith("1 of 16 runs failed"));
    assertThat(texts(seen, "troubles")).contains("broke: " + markup, "careful: " + markup);
    assertThat(texts(seen, "lastQuantity")).contains("z");
  }

  @Test
  @Tag("slow")
  void saysSoWhenEveryRunFailed() throws IOException, InterruptedException {
    JsonNode seen = visit((cell, r) -> Double.NaN);
    assertThat(texts(seen, "notes")).anyMatch(note -> note.startsWith("8 of 8 runs failed"));
    assertThat(texts(seen, "drawn")).isEmpty();
  }

  @Test
  @Tag("slow")
  void drawsAroundInfinitiesAndZeros() throws IOException, InterruptedException {
    JsonNode seen = visit((cell, r) -> cell == 1 ? 0 : r == 1 ? Double.NEGATIVE_INFINITY : r);
    assertThat(texts(seen, "answer")).containsSequence("0", "yes").endsWith("Infinity");
    assertThat(texts(seen, "drawn")).contains("bands", "boxes");
  }

  @Test
  @Tag("slow")
  void aLargeStudyMakesASmallDocument() throws IOException, InterruptedException {
    study.axes = List.of("bandwidth", "window_length");
    study.settings =
        LongStream.range(0, 500).mapToObj(c -> List.<Object>of(c / 20, c % 20)).toList();
    study.quantities = IntStream.rangeClosed(1, 40).mapToObj(q -> "levels[" + q + "]").toList();
    study.replications = 2;
    JsonNode seen = visit((cell, r) -> 1 + cell + r);
    assertThat(texts(seen, "drawn")).hasSize(11);
    assertThat(texts(seen, "lastQuantity")).contains("levels[40]");
    assertThat(seen.get("elements").asInt()).isLessThan(10_000);
  }
}
