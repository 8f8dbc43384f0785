package io.smclab.store;

import io.smclab.study.BadInputException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/**
 * The right to write to a folder. A writer first leaves a file of its own and then looks for
 * others', so that of two at least one sees the other, with no need for an atomic create. It
 * rewrites the file every two seconds. A file that stops changing is a dead writer's, whatever the
 * machines' clocks say.
 */
final class Claim implements AutoCloseable {
  static final String FOLDER = "_claims";
  static final Duration PATIENCE = Duration.ofSeconds(30);
  private static final long BEAT_MILLIS = 2000;
  private static final long POLL_MILLIS = 250;
  private static final String MACHINE = machine();

  private final Storage storage;
  private final String name =
      MACHINE + "_" + ProcessHandle.current().pid() + "_" + UUID.randomUUID();
  private ScheduledExecutorService heart;

  private Claim(Storage storage) {
    this.storage = storage;
  }

  /** Waits for at most {@code patience} to learn whether an earlier writer lives. */
  static Claim take(Storage storage, Duration patience, Consumer<String> notes) throws IOException {
    Claim claim = new Claim(storage);
    for (int attempt = 0; attempt < 10; attempt++) {
      claim.outwaitOthers(patience, notes);
      try {
        claim.beat();
      } catch (IOException e) { // a half-written claim would make the next writer wait
        storage.delete(claim.file());
        throw e;
      }
      if (claim.others().isEmpty()) {
        claim.startHeart();
        return claim;
      }
      storage.delete(claim.file()); // two came at once: both step back, for different times
      sleep(ThreadLocalRandom.current().nextLong(50, 1000));
    }
    throw new BadInputException("other smclab runs keep claiming " + storage.location());
  }

  String file() {
    return FOLDER + "/" + name;
  }

  private List<Storage.Item> others() throws IOException {
    return storage.list(FOLDER).stream()
        .filter(item -> !item.name().equals(name) && !item.name().startsWith("."))
        .toList();
  }

  private void outwaitOthers(Duration patience, Consumer<String> notes) throws IOException {
    Map<String, Storage.Item> firstSeen = new HashMap<>();
    for (Storage.Item other : others()) {
      if (isKnownDead(other.name())) {
        storage.delete(FOLDER + "/" + other.name());
      } else {
        firstSeen.put(other.name(), other);
      }
    }
    if (firstSeen.isEmpty()) {
      return;
    }
    notes.accept(
        "another run has claimed this folder; waiting up to "
            + patience.toSeconds()
            + " s to see whether it is alive");
    for (long start = System.nanoTime();
        !firstSeen.isEmpty() && System.nanoTime() - start < patience.toNanos(); ) {
      sleep(POLL_MILLIS);
      List<Storage.Item> now = others();
      for (Storage.Item other : now) {
        if (firstSeen.containsKey(other.name()) && !other.equals(firstSeen.get(other.name()))) {
          throw new BadInputException(
              "another smclab run"
                  + pid(other.name()).map(pid -> " (process " + pid + ")").orElse("")
                  + " is writing to "
                  + storage.location()
                  + "; wait for it, or choose another --out");
        }
      }
      firstSeen.keySet().retainAll(now.stream().map(Storage.Item::name).toList());
    }
    for (String dead : firstSeen.keySet()) {
      storage.delete(FOLDER + "/" + dead);
    }
  }

  /** The process behind a claim, if it is on this machine. */
  private static Optional<Long> pid(String claim) {
    String[] parts = claim.split("_", -1);
    return parts.length == 3 && parts[0].equals(MACHINE) && parts[1].matches("\\d{1,18}")
        ? Optional.of(Long.parseLong(parts[1]))
        : Optional.empty();
  }

  private static boolean isKnownDead(String claim) {
    return pid(claim).map(pid -> ProcessHandle.of(pid).isEmpty()).orElse(false);
  }

  // Names the space in which process ids mean the same; containers may share a host name.
  private static String machine() {
    try {
      String space =
          Files.readString(Path.of("/proc/sys/kernel/random/boot_id"))
              + Files.readSymbolicLink(Path.of("/proc/self/ns/pid"));
      return UUID.nameUUIDFromBytes(space.getBytes(StandardCharsets.UTF_8)).toString();
    } catch (IOException notLinux) {
      return UUID.randomUUID().toString();
    }
  }

  private void beat() throws IOException {
    byte[] now = (Instant.now() + "\n").getBytes(StandardCharsets.UTF_8);
    storage.write(file(), out -> out.write(now));
  }

  @SuppressWarnings("FutureReturnValueIgnored")
  private void startHeart() {
    heart =
        Executors.newSingleThreadScheduledExecutor(
            work -> {
              Thread thread = new Thread(work, "smclab-claim");
              thread.setDaemon(true);
              return thread;
            });
    heart.scheduleWithFixedDelay(this::renew, BEAT_MILLIS, BEAT_MILLIS, TimeUnit.MILLISECONDS);
  }

  /** Never revives a claim that another writer has removed. */
  private synchronized void renew() {
    try {
      if (!heart.isShutdown() && storage.exists(file())) {
        beat();
      }
    } catch (IOException | RuntimeException passing) {
      // The next beat tries again, and a lasting fault stops the run at its next write.
    }
  }

  /** Stops a writer that was silent for so long that another took over. */
  synchronized void verify() throws IOException {
    if (!storage.exists(file())) {
      throw new StoreException(
          "this run has lost its claim on "
              + storage.location()
              + ": another run took over, or the folder was removed");
    }
  }

  private static void sleep(long millis) throws IOException {
    try {
      Thread.sleep(millis);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IOException("interrupted while waiting for the folder", e);
    }
  }

  @Override
  public synchronized void close() throws IOException {
    heart.shutdown();
    storage.delete(file());
  }
}
