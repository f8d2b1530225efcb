package dev.wearline.transforms.table;

import java.util.stream.IntStream;
import org.apache.beam.sdk.schemas.Schema;
import org.apache.beam.sdk.schemas.logicaltypes.MicrosInstant;
import org.apache.beam.sdk.transforms.MapElements;
import org.apache.beam.sdk.transforms.PTransform;
import org.apache.beam.sdk.values.PCollection;
import org.apache.beam.sdk.values.Row;
import org.apache.beam.sdk.values.TypeDescriptors;

/**
 * Converts the rows of one table to Beam's own rows, for steps that need a schema. They carry their
 * event time, as with {@link SelectRows#withEventTime}.
 */
public final class ToBeamRows extends PTransform<PCollection<RowBlock>, PCollection<Row>> {
  private static final long serialVersionUID = 1;

  private final Table table;

  private ToBeamRows(Table table) {
    this.table = table;
  }

  public static ToBeamRows of(Table table) {
    return new ToBeamRows(table);
  }

  /** The table's columns as fields. Any may be null, and a time is a {@link MicrosInstant}. */
  public Schema schema() {
    return table.columns().stream()
        .map(column -> Schema.Field.nullable(column.name(), typeOf(column)))
        .collect(Schema.toSchema());
  }

  @Override
  public PCollection<Row> expand(PCollection<RowBlock> blocks) {
    Schema schema = schema();
    return blocks
        .apply(SelectRows.of(table).withEventTime())
        .apply(
            "Convert",
            MapElements.into(TypeDescriptors.rows())
                .via(
                    row -> {
                      Row.Builder converted = Row.withSchema(schema);
                      IntStream.range(0, schema.getFieldCount())
                          .forEach(i -> converted.addValue(row.get(i)));
                      return converted.build();
                    }))
        .setRowSchema(schema);
  }

  private static Schema.FieldType typeOf(Column column) {
    return switch (column.type()) {
      case TEXT -> Schema.FieldType.STRING;
      case INTEGER -> Schema.FieldType.INT64;
      case NUMBER -> Schema.FieldType.DOUBLE;
      case TIME -> Schema.FieldType.logicalType(new MicrosInstant());
      case FLAG -> Schema.FieldType.BOOLEAN;
    };
  }
}
