package io.kindred.storage.table.parquet;

import io.kindred.storage.text.Limits;
import io.kindred.storage.text.Notes;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.format.ConvertedType;
import org.apache.parquet.format.FieldRepetitionType;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.schema.GroupType;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.Type;
import org.jspecify.annotations.Nullable;

/** A column or a group of columns, and how its values nest. */
record ParquetField(SchemaElement element, List<ParquetField> children) {
  /** Takes a field and all below it from the schema, which lists them depth first. */
  static ParquetField read(Iterator<SchemaElement> schema, int depth) {
    if (depth > Limits.NESTING) {
      throw new IllegalArgumentException("its columns nest too deep");
    }
    SchemaElement element = schema.next();
    List<ParquetField> children = new ArrayList<>();
    for (int left = element.num_children; left > 0; left--) {
      children.add(read(schema, depth + 1));
    }
    return new ParquetField(element, children);
  }

  /** Without its logical type, which {@link ParquetValues} applies. */
  Type type() {
    Type.Repetition repetition = Type.Repetition.valueOf(element.repetition_type.name());
    if (element.type == null) {
      return new GroupType(
          repetition, element.name, children.stream().map(ParquetField::type).toList());
    }
    String physical = element.type.name().equals("BYTE_ARRAY") ? "BINARY" : element.type.name();
    return new PrimitiveType(
        repetition,
        PrimitiveType.PrimitiveTypeName.valueOf(physical),
        element.type_length,
        element.name);
  }

  /** The value of each child in one record of this group. */
  List<@Nullable Object> valuesOf(Group record, Notes notes) {
    List<@Nullable Object> values = new ArrayList<>();
    for (int field = 0; field < children.size(); field++) {
      ParquetField child = children.get(field);
      List<@Nullable Object> each = new ArrayList<>();
      for (int i = 0; i < record.getFieldRepetitionCount(field); i++) {
        each.add(
            child.element.type == null
                ? child.nested(record.getGroup(field, i), notes)
                : ParquetValues.of(record, field, i, child.element, notes));
      }
      boolean repeated = child.element.repetition_type == FieldRepetitionType.REPEATED;
      values.add(repeated ? each : each.isEmpty() ? null : each.get(0));
    }
    return values;
  }

  /** A list and a map each have a repeated group between them and their content. */
  private Object nested(Group record, Notes notes) {
    List<@Nullable Object> values = valuesOf(record, notes);
    Map<String, @Nullable Object> named = new LinkedHashMap<>();
    if (element.converted_type == ConvertedType.LIST && values.get(0) instanceof List<?> entries) {
      return entries.stream()
          .map(
              entry ->
                  entry instanceof Map<?, ?> one && one.size() == 1
                      ? one.values().iterator().next()
                      : entry)
          .toList();
    } else if (element.converted_type == ConvertedType.MAP
        && values.get(0) instanceof List<?> entries) {
      for (Object entry : entries) {
        Iterator<?> pair = ((Map<?, ?>) entry).values().iterator();
        named.put(String.valueOf(pair.next()), pair.hasNext() ? pair.next() : true);
      }
    } else {
      for (int field = 0; field < children.size(); field++) {
        named.put(children.get(field).element.name, values.get(field));
      }
    }
    return named;
  }
}
