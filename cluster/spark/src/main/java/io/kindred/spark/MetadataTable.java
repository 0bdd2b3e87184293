package io.kindred.spark;

import io.kindred.storage.table.Table;
import io.kindred.storage.table.Tables;
import io.kindred.storage.text.Source;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;

/**
 * The table of {@code --metadata}, which the driver reads first so that a bad one fails early.
 *
 * @param content null if the run has none
 */
record MetadataTable(String name, byte @Nullable [] content, int rows, List<String> notes) {
  static MetadataTable read(JobOptions options, Configuration hadoop) throws IOException {
    String name = options.metadata;
    if (name == null) {
      return new MetadataTable("", null, 0, List.of());
    }
    byte[] content = HadoopFile.named(name, hadoop).readAll(hadoop);
    Table table =
        Tables.read(
            Source.of(name, content), options.reading().withFormat(null).withLabelColumn(null));
    return new MetadataTable(name, content, table.byId().size(), table.notes());
  }

  List<String> warnings(long rowsUsed) {
    List<String> remarks = new ArrayList<>(notes);
    if (rowsUsed < rows) {
      remarks.add("%,d of %,d rows name no item of this run".formatted(rows - rowsUsed, rows));
    }
    return remarks.stream().map(remark -> name + ": " + remark).toList();
  }
}
