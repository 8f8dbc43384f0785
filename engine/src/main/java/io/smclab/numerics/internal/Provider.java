package io.smclab.numerics.internal;

import java.util.Optional;

/** Chooses the kernels once. {@code -Dsmclab.kernels=scalar} forces the scalar ones. */
public final class Provider {
  private static final String VECTOR_CLASS = Provider.class.getPackageName() + ".VectorKernels";
  private static final Choice CHOICE = choose();

  /** The kernels in use. */
  public static final ScalarKernels KERNELS = CHOICE.kernels();

  /** The samplers' kernels that go with them. */
  public static final ScalarSampling SAMPLING = KERNELS.sampling();

  private record Choice(ScalarKernels kernels, Optional<String> fallbackReason) {}

  private Provider() {}

  /** Why the scalar kernels were chosen, if they were. */
  public static Optional<String> fallbackReason() {
    return CHOICE.fallbackReason();
  }

  private static Choice choose() {
    if ("scalar".equals(System.getProperty("smclab.kernels"))) {
      return scalar("smclab.kernels is set to scalar");
    }
    if (ModuleLayer.boot().findModule("jdk.incubator.vector").isEmpty()) {
      return scalar("the JVM was started without --add-modules=jdk.incubator.vector");
    }
    // Only C2 turns the Vector API into instructions; elsewhere it is far slower than scalar code.
    String compilers = System.getProperty("java.vm.info", "");
    if (compilers.contains("interpreted") || compilers.contains("emulated-client")) {
      return scalar("the JVM runs without its optimising compiler");
    }
    try {
      return new Choice(
          Class.forName(VECTOR_CLASS)
              .asSubclass(ScalarKernels.class)
              .getDeclaredConstructor()
              .newInstance(),
          Optional.empty());
    } catch (ReflectiveOperationException | LinkageError e) {
      return scalar(
          "the vector kernels did not load: " + (e.getCause() == null ? e : e.getCause()));
    }
  }

  private static Choice scalar(String reason) {
    return new Choice(new ScalarKernels(), Optional.of(reason));
  }
}
