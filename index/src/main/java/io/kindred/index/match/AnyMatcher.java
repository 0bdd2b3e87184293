package io.kindred.index.match;

import io.kindred.storage.graph.query.HydrogenChoices;
import io.kindred.storage.graph.query.QueryPattern;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;

/** Accepts the graphs that any of several forms of a query accepts. */
public final class AnyMatcher implements Matcher {
  private final List<HydrogenChoices.Choice> forms;
  private final List<Matcher> matchers;
  private int matched;

  public AnyMatcher(List<HydrogenChoices.Choice> forms, Function<QueryPattern, Matcher> matcher) {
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

  @Override
  public int[] mapping() {
    int[] images = matchers.get(matched).mapping();
    return Arrays.stream(forms.get(matched).nodes()).map(n -> n < 0 ? n : images[n]).toArray();
  }
}
