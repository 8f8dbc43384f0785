package io.smclab.store;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.apache.hadoop.conf.Configuration;
import org.apache.parquet.HadoopReadOptions;
import org.apache.parquet.ParquetRuntimeException;
import org.apache.parquet.column.Dictionary;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.filter2.compat.FilterCompat;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.io.ColumnIOFactory;
import org.apache.parquet.io.InputFile;
import org.apache.parquet.io.RecordReader;
import org.apache.parquet.io.SeekableInputStream;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.io.api.Converter;
import org.apache.parquet.io.api.GroupConverter;
import org.apache.parquet.io.api.PrimitiveConverter;
import org.apache.parquet.io.api.RecordMaterializer;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;

/** One flat Parquet file of a table. */
record ParquetInput(Storage storage, String name, long size) implements InputFile {
  static List<ParquetInput> in(Storage storage, String folder) {
    try {
      return storage.list(folder).stream()
          .filter(item -> item.name().endsWith(".parquet") && !item.name().startsWith("."))
          .map(item -> new ParquetInput(storage, folder + "/" + item.name(), item.size()))
          .toList();
    } catch (IOException e) {
      throw StoreException.reading(storage, folder, e);
    }
  }

  @Override
  public long getLength() {
    return size;
  }

  @Override
  public SeekableInputStream newStream() throws IOException {
    return storage.open(name);
  }

  private ParquetFileReader open(FilterCompat.Filter filter) throws IOException {
    try {
      return ParquetFileReader.open(
          this,
          HadoopReadOptions.builder(new Configuration(false))
              .withRecordFilter(filter)
              .usePageChecksumVerification()
              .build());
    } catch (RuntimeException e) { // how Parquet reports a damaged footer
      throw new IOException("it is not a whole Parquet file", e);
    }
  }

  long rowCount() {
    try (ParquetFileReader file = open(FilterCompat.NOOP)) {
      return file.getRecordCount();
    } catch (IOException e) {
      throw StoreException.reading(storage, name, e);
    }
  }

  /** Reads the wanted columns of every row group in which the filter may find a row. */
  void scan(Predicate<String> wanted, FilterCompat.Filter filter, Consumer<Row> action) {
    try (ParquetFileReader file = open(filter)) {
      MessageType whole = file.getFileMetaData().getSchema();
      MessageType schema =
          new MessageType(
              whole.getName(),
              whole.getFields().stream().filter(field -> wanted.test(field.getName())).toList());
      file.setRequestedSchema(schema);
      for (PageReadStore group; (group = file.readNextRowGroup()) != null; ) {
        RecordReader<Row> rows =
            new ColumnIOFactory()
                .getColumnIO(schema, whole)
                .getRecordReader(group, new Materializer(schema));
        for (long i = 0; i < group.getRowCount(); i++) {
          action.accept(rows.read());
        }
      }
    } catch (IOException e) {
      throw StoreException.reading(storage, name, e);
    } catch (ParquetRuntimeException e) {
      throw StoreException.reading(storage, name, new IOException(e.getMessage(), e));
    }
  }

  private static final class Materializer extends RecordMaterializer<Row> {
    private final Map<String, Integer> positions = new LinkedHashMap<>();
    private final List<Converter> converters = new ArrayList<>();
    private Object[] values;

    Materializer(MessageType schema) {
      for (int c = 0; c < schema.getFieldCount(); c++) {
        positions.put(schema.getFieldName(c), c);
        converters.add(new Slot(c, schema.getType(c).asPrimitiveType().getPrimitiveTypeName()));
      }
    }

    @Override
    public Row getCurrentRecord() {
      return new Row(positions, values);
    }

    @Override
    public GroupConverter getRootConverter() {
      return new GroupConverter() {
        @Override
        public Converter getConverter(int index) {
          return converters.get(index);
        }

        @Override
        public void start() {
          values = new Object[converters.size()];
        }

        @Override
        public void end() {}
      };
    }

    private final class Slot extends PrimitiveConverter {
      private final int index;
      private final PrimitiveTypeName type;
      private String[] words;

      Slot(int index, PrimitiveTypeName type) {
        this.index = index;
        this.type = type;
      }

      @Override
      public boolean hasDictionarySupport() {
        return type == PrimitiveTypeName.BINARY;
      }

      @Override
      public void setDictionary(Dictionary dictionary) {
        words = new String[dictionary.getMaxId() + 1];
        Arrays.setAll(words, id -> dictionary.decodeToBinary(id).toStringUsingUTF8());
      }

      @Override
      public void addValueFromDictionary(int id) {
        values[index] = words[id];
      }

      @Override
      public void addBinary(Binary value) {
        values[index] = value.toStringUsingUTF8();
      }

      @Override
      public void addBoolean(boolean value) {
        values[index] = value;
      }

      @Override
      public void addDouble(double value) {
        values[index] = value;
      }

      @Override
      public void addLong(long value) {
        values[index] = value;
      }
    }
  }
}
