package io.smclab.smoother;

import io.smclab.filter.Filter;
import io.smclab.filter.ParticleFilter;
import io.smclab.filter.Smoother;
import io.smclab.filter.Weights;
import io.smclab.model.AdditiveFunctional;
import io.smclab.model.Step;
import io.smclab.model.Sums;
import io.smclab.numerics.Kernels;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The fixed-lag smoother (Olsson, Cappé, Douc and Moulines, eq. 3.4): the term of step t is
 * averaged over the particles' ancestry at step t + lag, and never revised.
 *
 * <p>Tracing the ancestry back at every step would cost lag N. Instead the window is traced once in
 * every lag steps, from a pivot step, and only the map from the present to the pivot is kept up.
 */
final class FixedLagSmoother implements Smoother {
  /** The terms of one step, for each of its particles. */
  private static final class Slot {
    final double[][] terms;
    // After the pivot, each particle's parent. Up to it, each pivot particle's ancestor here.
    int[] links = new int[0];
    int particles;
    int parents;
    double discount;

    Slot(int size) {
      terms = new double[size][0];
    }
  }

  private final ParticleFilter filter;
  private final AdditiveFunctional functional;
  private final int lag;
  private final List<Slot> ring = new ArrayList<>();
  private final Sums settled;
  private final double[] products;
  private final double[][] masses = new double[2][0];
  private int[] toPivot = new int[0];
  private int[] spare = new int[0];
  private long time;
  private long oldest = 1;
  private long pivot;

  FixedLagSmoother(ParticleFilter filter, AdditiveFunctional functional, int lag) {
    this.filter = filter;
    this.functional = functional;
    this.lag = lag;
    settled = new Sums(functional.names().size());
    products = new double[functional.names().size()];
  }

  @Override
  public double advance(Step step) {
    double increment = Weights.requirePossible(step, filter.advance(step));
    if (step.isFirst()) {
      settled.clear();
      time = 0;
      oldest = 1;
      pivot = 0;
    }
    time++;
    store(step);
    if (oldest <= pivot) {
      int n = filter.current().size();
      int[] stale = toPivot;
      toPivot = compose(stale, filter.ancestors(), Rows.reserve(spare, n), n);
      spare = stale;
    }
    if (time - oldest == lag) {
      settleOldest();
    }
    settled.tally(step);
    return increment;
  }

  private void store(Step step) {
    if (ring.size() <= lag && ring.size() < time) {
      ring.add(new Slot(products.length));
    }
    Slot slot = slot(time);
    int n = filter.current().size();
    slot.particles = n;
    slot.parents = filter.previous().size();
    slot.discount = 1;
    slot.links = Rows.reserve(slot.links, n);
    System.arraycopy(filter.ancestors(), 0, slot.links, 0, n);
    Rows.reserve(slot.terms, n);
    Rows.clear(slot.terms, n);
    functional.add(step, filter.parents(), filter.current().cloud(), slot.terms);
    Rows.clearWeightless(slot.terms, filter.current());
    Rows.reserve(masses, Math.max(n, slot.parents));
  }

  private void settleOldest() {
    if (oldest > pivot) {
      movePivot();
    }
    Slot slot = slot(oldest++);
    int n = filter.current().size();
    spare = compose(slot.links, toPivot, Rows.reserve(spare, n), n);
    passBack(filter.current().weights(), spare, n, masses[0], slot.particles);
    addTerms(slot, masses[0], settled);
  }

  private void movePivot() {
    int n = filter.current().size();
    int[] map = identity(spare, n);
    for (long s = time; s >= oldest; s--) {
      int[] earlier = compose(slot(s).links, map, Rows.reserve(toPivot, n), n);
      toPivot = slot(s).links;
      slot(s).links = map;
      map = earlier;
    }
    spare = map;
    toPivot = identity(toPivot, n);
    pivot = time;
  }

  @Override
  public void discount(double factor) {
    settled.scale(factor);
    for (int s = 0; s < ring.size(); s++) {
      ring.get(s).discount *= factor;
    }
  }

  @Override
  public void read(Sums into) {
    into.copyFrom(settled);
    int n = filter.current().size();
    int side = 0;
    System.arraycopy(filter.current().weights(), 0, masses[side], 0, n);
    for (long s = time; s >= oldest; s--) {
      Slot slot = slot(s);
      if (s > pivot) {
        addTerms(slot, masses[side], into);
        passBack(masses[side], slot.links, n, masses[1 - side], slot.parents);
        n = slot.parents;
        side = 1 - side;
      } else {
        passBack(masses[side], slot.links, n, masses[1 - side], slot.particles);
        addTerms(slot, masses[1 - side], into);
      }
    }
  }

  private void addTerms(Slot slot, double[] weights, Sums into) {
    Kernels.dots(weights, slot.terms, products, slot.particles);
    Kernels.addScaled(
        slot.discount / filter.current().total(), products, into.values(), products.length);
  }

  private Slot slot(long step) {
    return ring.get((int) ((step - 1) % (lag + 1L)));
  }

  /** Gives each of {@code count} ancestors the total weight of its descendants. */
  private static void passBack(double[] weights, int[] links, int n, double[] out, int count) {
    Arrays.fill(out, 0, count, 0);
    for (int i = 0; i < n; i++) {
      out[links[i]] += weights[i];
    }
  }

  private static int[] compose(int[] outer, int[] inner, int[] out, int n) {
    for (int i = 0; i < n; i++) {
      out[i] = outer[inner[i]];
    }
    return out;
  }

  private static int[] identity(int[] buffer, int n) {
    int[] out = Rows.reserve(buffer, n);
    for (int i = 0; i < n; i++) {
      out[i] = i;
    }
    return out;
  }

  @Override
  public Filter filter() {
    return filter;
  }

  @Override
  public void resize(int count) {
    filter.resize(count);
  }
}
