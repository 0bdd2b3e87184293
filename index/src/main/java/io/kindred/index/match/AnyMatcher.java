package io.kindred.index.match;

import io.kindred.storage.graph.query.HydrogenChoices;
import io.kindred.storage.graph.query.QueryPattern;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;

/** Accepts the graphs that any of several forms of a query accepts. */
public final class AnyMatcher implements CountingMatcher {
  private final List<HydrogenChoices.Choice> forms;
  private final List<CountingMatcher> matchers;
  private int matched;

  public AnyMatcher(
      List<HydrogenChoices.Choice> forms, Function<QueryPattern, CountingMatcher> matcher) {
    this.forms = forms;
    matchers = forms.stream().map(form -> matcher.apply(form.pattern())).toList();
  }

  @Override
  public Decision test(byte[] stored, int offset, Effort effort) {
    Decision best = Decision.NO;
    for (matched = 0; matched < matchers.size(); matched++) {
      Decision decision = matchers.get(matched).test(stored, offset, effort);
      if (decision == Decision.YES || decision == Decision.UNDECIDED) {
        return decision;
      }
      best = decision == Decision.NO ? best : decision;
    }
    return best;
  }

  /** Right where no two forms can have the same mapping, as with {@link HydrogenChoices}. */
  @Override
  public Decision count(byte[] stored, int offset, Effort effort, Matches matches) {
    Decision whole = Decision.YES;
    for (int i = 0; i < forms.size() && whole != Decision.UNDECIDED; i++) {
      HydrogenChoices.Choice form = forms.get(i);
      int listed = matches.mappings().size();
      Decision decision = matchers.get(i).count(stored, offset, effort, matches);
      matches.translate(listed, images -> translate(form, images));
      whole = decision == Decision.YES ? whole : decision;
    }
    return whole;
  }

  @Override
  public int[] mapping() {
    return translate(forms.get(matched), matchers.get(matched).mapping());
  }

  private static int[] translate(HydrogenChoices.Choice form, int[] images) {
    return Arrays.stream(form.nodes()).map(n -> n < 0 ? n : images[n]).toArray();
  }
}
