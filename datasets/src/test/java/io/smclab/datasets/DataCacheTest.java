package io.smclab.datasets;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DataCacheTest {
  private static final String ABC_SHA256 =
      "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad";

  @TempDir Path folder;
  private HttpServer server;

  @BeforeEach
  void serve() throws IOException {
    server =
        HttpServer.create(
            new InetSocketAddress(InetAddress.getByAddress(new byte[] {127, 0, 0, 1}), 0), 0);
    for (String body : List.of("abc", "abd")) {
      server.createContext(
          "/" + body,
          exchange -> {
            exchange.sendResponseHeaders(200, body.length());
            exchange.getResponseBody().write(body.getBytes(StandardCharsets.UTF_8));
            exchange.close();
          });
    }
    server.start();
  }

  @AfterEach
  void stop() {
    server.stop(0);
  }

  private PublicSet at(String path) {
    URI address = URI.create("http://127.0.0.1:" + server.getAddress().getPort() + "/" + path);
    return new PublicSet("letters", "", "", address, ABC_SHA256, Map.of());
  }

  @Test
  void keepsOnlyWhatHasTheChecksum() throws IOException {
    DataCache cache = new DataCache(folder.resolve("new"));
    assertThatThrownBy(() -> cache.fetch(at("abd")))
        .hasMessageContainingAll(ABC_SHA256, "nothing was kept");
    assertThatThrownBy(() -> cache.fetch(at("gone"))).hasMessageContainingAll("404", "--from FILE");
    assertThat(cache.file(at("abc"))).doesNotExist();
    cache.fetch(at("abc"));
    assertThatThrownBy(() -> cache.fetch(at("abd"))).isInstanceOf(IOException.class);
    assertThat(cache.holds(at("abc"))).isTrue();
    assertThat(folder.resolve("new").toFile().list()).containsExactly("letters.csv");
  }

  @Test
  void noticesAChangedFile() throws IOException {
    DataCache cache = new DataCache(folder);
    cache.fetch(at("abc"));
    Files.writeString(cache.file(at("abc")), "abd");
    assertThat(cache.holds(at("abc"))).isFalse();
    assertThatThrownBy(() -> cache.read(at("abc")))
        .hasMessageContainingAll("has changed", "smclab data get letters");
  }

  private Dataset byName(String name) {
    return SeriesReader.read(
        DataRequest.of(Map.of("name", name)),
        location -> InputStream.nullInputStream(),
        () -> new DataCache(folder));
  }

  @Test
  void aStudyNeverDownloads() {
    assertThatThrownBy(() -> byName("nile")).hasMessageContaining("smclab data get nile");
    assertThatThrownBy(() -> byName("nil")).hasMessageContaining("did you mean 'nile'");
  }

  @Test
  void aFileReplacesTheSetAndItsCut() {
    Reading.assertValues(Reading.values("date,p\n1990-01-01,1\n", "name=sp500-2010-2014"), 1);
  }

  @ParameterizedTest
  @CsvSource({"nile,100", "cascaded-tanks,1024"})
  void theCatalogueMatchesTheRealFiles(String name, int length) throws IOException {
    Path file = Path.of(System.getProperty("smclab.data", "data"), name + ".csv");
    assumeTrue(Files.exists(file), "needs " + file);
    try (InputStream copy = Files.newInputStream(file)) {
      new DataCache(folder).adopt(PublicSet.named(name), name, copy);
    }
    assertThat(byName(name).series().size()).isEqualTo(length);
  }
}
