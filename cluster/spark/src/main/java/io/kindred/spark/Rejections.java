package io.kindred.spark;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.kindred.index.json.JsonText;
import io.kindred.storage.InputException;
import java.io.BufferedWriter;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import org.apache.lucene.util.IOUtils;
import org.jspecify.annotations.Nullable;

/** Writes a shard's rejected records as JSON lines, into a file that the first one makes. */
final class Rejections implements Closeable {
  private final HadoopFile target;
  private final Plan plan;
  private @Nullable Writer out;
  private String first = "";
  private long count;

  Rejections(HadoopFile target, Plan plan) {
    this.target = target;
    this.plan = plan;
  }

  /** Records a fault, or in a strict run throws it. */
  void add(InputFile from, InputException fault) throws IOException {
    if (plan.options().strict) {
      throw fault;
    }
    if (out == null) {
      out = new BufferedWriter(new OutputStreamWriter(target.create(plan.hadoop()), UTF_8));
      first = fault.getMessage();
    }
    Object line =
        JsonText.object("file", from.file().uri(), "place", fault.place(), "cause", fault.reason());
    out.write(JsonText.of(line) + "\n");
    count++;
  }

  long count() {
    return count;
  }

  /** The first fault's message, or empty. */
  String first() {
    return first;
  }

  @Override
  public void close() throws IOException {
    IOUtils.close(out);
  }
}
