package io.smclab.store;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.hadoop.conf.Configuration;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.api.WriteSupport;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.io.DelegatingPositionOutputStream;
import org.apache.parquet.io.OutputFile;
import org.apache.parquet.io.PositionOutputStream;
import org.apache.parquet.io.api.RecordConsumer;
import org.apache.parquet.schema.MessageType;

/** Writes flat rows as one Parquet file, through calls that every Spark's Parquet has. */
final class ParquetOutput {
  private static final long ROW_GROUP_BYTES = 32 << 20;

  private ParquetOutput() {}

  static void write(OutputStream out, List<Field> fields, Consumer<Consumer<Object[]>> rows)
      throws IOException {
    try (ParquetWriter<Object[]> writer =
        new Builder(new Target(out), fields)
            .withConf(new Configuration(false))
            .withCompressionCodec(CompressionCodecName.SNAPPY)
            .withRowGroupSize(ROW_GROUP_BYTES)
            .build()) {
      rows.accept(
          row -> {
            try {
              writer.write(row);
            } catch (IOException e) {
              throw new UncheckedIOException(e);
            }
          });
    } catch (UncheckedIOException e) {
      throw e.getCause();
    }
  }

  private record Target(OutputStream out) implements OutputFile {
    @Override
    public PositionOutputStream create(long blockSizeHint) {
      return new DelegatingPositionOutputStream(out) {
        private long position;

        @Override
        public long getPos() {
          return position;
        }

        @Override
        public void write(int b) throws IOException {
          out.write(b);
          position++;
        }

        @Override
        public void write(byte[] bytes) throws IOException {
          write(bytes, 0, bytes.length);
        }

        @Override
        public void write(byte[] bytes, int offset, int length) throws IOException {
          out.write(bytes, offset, length);
          position += length;
        }

        @Override
        public void close() {} // the storage syncs the file, and then closes it
      };
    }

    @Override
    public PositionOutputStream createOrOverwrite(long blockSizeHint) {
      return create(blockSizeHint);
    }

    @Override
    public boolean supportsBlockSize() {
      return false;
    }

    @Override
    public long defaultBlockSize() {
      return 0;
    }
  }

  // The successors of the calls that take a Configuration are not in Spark 3.5's Parquet.
  @SuppressWarnings("deprecation")
  private static final class Builder extends ParquetWriter.Builder<Object[], Builder> {
    private final List<Field> fields;

    Builder(OutputFile file, List<Field> fields) {
      super(file);
      this.fields = fields;
    }

    @Override
    protected Builder self() {
      return this;
    }

    @Override
    protected WriteSupport<Object[]> getWriteSupport(Configuration unused) {
      return new WriteSupport<>() {
        private RecordConsumer out;

        @Override
        public WriteContext init(Configuration configuration) {
          return new WriteContext(
              new MessageType("smclab", fields.stream().map(Field::parquetType).toList()),
              Map.of());
        }

        @Override
        public void prepareForWrite(RecordConsumer consumer) {
          out = consumer;
        }

        @Override
        public void write(Object[] row) {
          out.startMessage();
          for (int c = 0; c < row.length; c++) {
            fields.get(c).write(row[c], c, out);
          }
          out.endMessage();
        }
      };
    }
  }
}
