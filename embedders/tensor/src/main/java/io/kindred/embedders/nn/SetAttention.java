package io.kindred.embedders.nn;

import io.kindred.embedders.tensor.Tensor;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Dense attention within each of many sets. Sets of like size are padded and multiplied together,
 * so that one large set does not make all the others as costly.
 */
final class SetAttention implements Attention {
  /** How many times more keys a group's largest set may have than its smallest. */
  private static final double SPREAD = 1.5;

  /** Sets this small all share a group. */
  private static final int SMALL = 8;

  /** A set with more keys than this goes alone, in chunks of this many queries. */
  private static final int LARGE = 256;

  /** Sets that are padded to one length. A padding slot repeats row 0, and is masked or unread. */
  private record Group(int sets, int[] queryRows, int[] keyRows, float[] blocked) {
    Tensor attend(Heads heads) {
      Heads padded = heads.select(x -> pad(x, queryRows), x -> pad(x, keyRows));
      if (sets == 1) {
        return Attention.chunked(LARGE).attend(padded).reshape(queryRows.length, -1);
      }
      Tensor mask = heads.keys().tape().constant(blocked, sets, 1, 1, keyRows.length / sets);
      Tensor mixed = padded.mix(padded.scores().add(mask).softmax(-1));
      return mixed.reshape(queryRows.length, mixed.size(-1));
    }

    private Tensor pad(Tensor x, int[] rows) {
      return x.gather(rows).reshape(sets, rows.length / sets, x.size(-1));
    }
  }

  private final int[] queryStarts;
  private final int[] keyStarts;
  private final List<Group> groups = new ArrayList<>();

  /** Each query's row among the groups' results, which follow a row of zeros for empty sets. */
  private final int[] resultRows;

  private int results = 1;

  SetAttention(int[] querySizes, int[] keySizes) {
    if (querySizes.length != keySizes.length) {
      throw new IllegalArgumentException(
          querySizes.length + " sets of queries for " + keySizes.length + " of keys");
    }
    queryStarts = starts(querySizes);
    keyStarts = starts(keySizes);
    resultRows = new int[queryStarts[querySizes.length]];
    List<Integer> bySize =
        IntStream.range(0, keySizes.length)
            .filter(set -> querySizes[set] > 0 && keySizes[set] > 0)
            .boxed()
            .sorted(Comparator.comparingInt(set -> keySizes[set]))
            .toList();
    int from = 0;
    for (int to = 1; to <= bySize.size(); to++) {
      double limit = Math.min(LARGE, Math.max(SMALL, SPREAD * keySizes[bySize.get(from)]));
      if (to == bySize.size() || keySizes[bySize.get(to)] > limit) {
        groups.add(group(bySize.subList(from, to)));
        from = to;
      }
    }
  }

  @Override
  public Tensor attend(Heads heads) {
    if (heads.queries().size(0) != resultRows.length
        || heads.keys().size(0) != keyStarts[keyStarts.length - 1]) {
      throw new IllegalArgumentException(
          "the sets do not add up to " + heads.queries() + " and " + heads.keys());
    }
    List<Tensor> parts = new ArrayList<>();
    parts.add(heads.values().tape().zeros(1, heads.values().size(-1)));
    groups.forEach(group -> parts.add(group.attend(heads)));
    return Tensor.concat(0, parts).gather(resultRows);
  }

  private Group group(List<Integer> sets) {
    int queries = longest(sets, queryStarts);
    int keys = longest(sets, keyStarts);
    int[] queryRows = new int[sets.size() * queries];
    int[] keyRows = new int[sets.size() * keys];
    float[] blocked = new float[keyRows.length];
    Arrays.fill(blocked, -1e30f);
    for (int i = 0; i < sets.size(); i++) {
      int set = sets.get(i);
      for (int row = queryStarts[set], slot = i * queries; row < queryStarts[set + 1]; row++) {
        resultRows[row] = results + slot;
        queryRows[slot++] = row;
      }
      for (int row = keyStarts[set], slot = i * keys; row < keyStarts[set + 1]; row++) {
        blocked[slot] = 0;
        keyRows[slot++] = row;
      }
    }
    results += queryRows.length;
    return new Group(sets.size(), queryRows, keyRows, blocked);
  }

  private static int longest(List<Integer> sets, int[] starts) {
    return sets.stream().mapToInt(set -> starts[set + 1] - starts[set]).max().orElseThrow();
  }

  private static int[] starts(int[] sizes) {
    int[] starts = new int[sizes.length + 1];
    for (int set = 0; set < sizes.length; set++) {
      starts[set + 1] = starts[set] + sizes[set];
    }
    return starts;
  }
}
