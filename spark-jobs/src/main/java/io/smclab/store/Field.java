package io.smclab.store;

import io.smclab.study.Column;
import java.io.Serializable;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.io.api.RecordConsumer;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Type;
import org.apache.parquet.schema.Types;

/** A column of a table. Any of its values may be null. */
public record Field(String name, Column.Type type) implements Serializable {
  public static Field text(String name) {
    return new Field(name, Column.Type.TEXT);
  }

  public static Field integer(String name) {
    return new Field(name, Column.Type.INTEGER);
  }

  public static Field real(String name) {
    return new Field(name, Column.Type.REAL);
  }

  public static Field of(Column setting) {
    return new Field(setting.name(), setting.type());
  }

  Type parquetType() {
    return switch (type) {
      case INTEGER -> Types.optional(PrimitiveTypeName.INT64).named(name);
      case REAL -> Types.optional(PrimitiveTypeName.DOUBLE).named(name);
      case FLAG -> Types.optional(PrimitiveTypeName.BOOLEAN).named(name);
      case TEXT ->
          Types.optional(PrimitiveTypeName.BINARY)
              .as(LogicalTypeAnnotation.stringType())
              .named(name);
    };
  }

  /** Writes a value. NaN, the engine's mark for "none", becomes null. */
  void write(Object value, int index, RecordConsumer out) {
    if (value == null || (value instanceof Double real && real.isNaN())) {
      return;
    }
    out.startField(name, index);
    switch (type) {
      case INTEGER -> out.addLong(((Number) value).longValue());
      // JSON, and so the manifest, has an infinite setting as text.
      case REAL ->
          out.addDouble(
              value instanceof Number number
                  ? number.doubleValue()
                  : Double.parseDouble((String) value));
      case FLAG -> out.addBoolean((Boolean) value);
      case TEXT -> out.addBinary(Binary.fromString((String) value));
    }
    out.endField(name, index);
  }
}
