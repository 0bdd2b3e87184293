package example.plugin;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.kindred.storage.InputException;
import io.kindred.storage.Metadata;
import io.kindred.storage.checkpoint.ArrayTensor;
import io.kindred.storage.checkpoint.Checkpoint;
import io.kindred.storage.checkpoint.CheckpointReader;
import io.kindred.storage.checkpoint.StoredTensor;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Reads a line {@code WEIGHTS}, then one vector a line: its name and its values. */
public final class TextWeightsReader implements CheckpointReader {
  @Override
  public boolean accepts(byte[] head) {
    return new String(head, UTF_8).lines().limit(1).anyMatch("WEIGHTS"::equals);
  }

  @Override
  public Checkpoint read(Path file) throws IOException {
    List<String> lines = Files.readAllLines(file);
    List<StoredTensor> tensors = new ArrayList<>();
    for (int line = 1; line < lines.size(); line++) {
      String[] words = lines.get(line).strip().split("\\s+", -1);
      float[] values = new float[words.length - 1];
      try {
        for (int i = 0; i < values.length; i++) {
          values[i] = Float.parseFloat(words[i + 1]);
        }
      } catch (NumberFormatException e) {
        throw new InputException(file + ":" + (line + 1), "a value is no number", e);
      }
      if (values.length > 0) {
        tensors.add(new ArrayTensor(words[0], new long[] {values.length}, values));
      }
    }
    return new Checkpoint(file.toString(), "text-weights", tensors, Metadata.EMPTY, () -> {});
  }
}
