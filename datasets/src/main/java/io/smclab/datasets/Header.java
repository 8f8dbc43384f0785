package io.smclab.datasets;

import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** The names of the columns of a file in which one was sought in vain. */
public final class Header {
  private final Origin origin;
  private final List<ColumnSurvey> columns;

  Header(Origin origin, List<ColumnSurvey> columns) {
    this.origin = origin;
    this.columns = columns;
  }

  /** The names, in order. There are none if the file has no header. */
  public List<String> names() {
    return columns.stream().map(column -> column.name).filter(name -> !name.isEmpty()).toList();
  }

  /** Those of some names that the reader would not find. */
  public List<String> lacking(List<String> wanted) {
    Set<String> found = names().stream().map(Cells::folded).collect(Collectors.toSet());
    return wanted.stream().filter(name -> !found.contains(Cells.folded(name))).toList();
  }

  /** The file and its columns, in words. */
  @Override
  public String toString() {
    return origin.name()
        + (names().isEmpty()
            ? " has no header, so choose its columns by their positions, from 1 to "
                + columns.size()
            : " has the columns " + ColumnSurvey.labels(columns));
  }
}
