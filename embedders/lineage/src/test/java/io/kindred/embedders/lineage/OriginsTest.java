package io.kindred.embedders.lineage;

import static io.kindred.embedders.lineage.Models.gaussian;
import static io.kindred.embedders.lineage.Models.sketch;
import static io.kindred.embedders.lineage.Models.tensor;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.kindred.embedders.lineage.disguise.Edits;
import io.kindred.embedders.lineage.disguise.Network;
import io.kindred.embedders.lineage.origin.AdapterOrigins;
import io.kindred.embedders.lineage.origin.Ancestry;
import io.kindred.embedders.lineage.origin.NamedSketch;
import io.kindred.embedders.lineage.origin.Origins;
import io.kindred.embedders.lineage.origin.Parentage;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class OriginsTest {
  private final Random random = new Random(13);
  private final Network base = Models.chain(random, 64, 64, 64, 64);
  private final Network a = tune(base);
  private final Network b = tune(base);
  private final Map<String, Network> shelf =
      new LinkedHashMap<>(Map.of("base", base, "a", a, "b", b));

  private Network tune(Network parent) {
    return Models.drift(parent, 0.9995, random);
  }

  private static Network mix(Network one, Network other, double share) {
    return one.map(
        t ->
            tensor(
                t.name(),
                i -> share * t.values()[i] + (1 - share) * other.tensor(t.name()).values()[i],
                t.shape()));
  }

  private Ancestry originOf(Network model) {
    ModelSketch query = sketch(model);
    List<Origins.Relative> kin =
        shelf.entrySet().stream()
            .map(entry -> new NamedSketch(entry.getKey(), sketch(entry.getValue())))
            .map(member -> new Origins.Relative(member, Lineage.compare(query, member.sketch())))
            .sorted(Comparator.comparingDouble(relative -> -relative.kinship().score()))
            .toList();
    return Origins.of(query, kin, Set.of());
  }

  private static List<String> described(List<Parentage> relatives) {
    return relatives.stream()
        .map(
            each ->
                String.format(
                    Locale.ROOT, "%.1f %s%s", each.share(), each.id(), each.directed() ? "" : "?"))
        .toList();
  }

  @Test
  void aMergeHasItsParentsAndNotTheirOtherMerge() {
    shelf.put("even", mix(a, b, 0.5));
    shelf.put("a-bf16", Edits.toBfloat16(a));
    assertEquals(List.of("0.7 a", "0.3 b"), described(originOf(mix(a, b, 0.7)).parents()));
  }

  @Test
  void aMergeOfThreeIsNotToldByAMergeOfTwoOfThem() {
    Network c = tune(base);
    shelf.put("c", c);
    shelf.put("two", mix(a, b, 0.7));
    Network three = mix(mix(a, b, 0.625), c, 0.8);
    assertEquals(List.of("0.5 a", "0.3 b", "0.2 c"), described(originOf(three).parents()));
    shelf.put("three", three);
    assertEquals(List.of("1.0 base?"), described(originOf(a).parents()));
  }

  @Test
  void aQuantisedMergeHasItsParentsToo() {
    assertEquals(
        List.of("0.7 a", "0.3 b"), described(originOf(Edits.toInt8(mix(a, b, 0.7))).parents()));
    assertEquals(List.of("1.0 a"), described(originOf(Edits.toInt8(a)).parents()));
  }

  @Test
  void whatWasMadeOfAModelIsNeverItsParent() {
    shelf.put("merge", mix(a, b, 0.7));
    shelf.put("int8", Edits.toInt8(a));
    shelf.put("pruned", Edits.pruneWeights(a, 0.3));
    Ancestry ancestry = originOf(a);
    assertEquals(List.of("a"), ancestry.identical());
    assertEquals(List.of("1.0 base?"), described(ancestry.parents()));
    assertEquals(
        Set.of("0.7 merge", "1.0 int8", "1.0 pruned"),
        Set.copyOf(described(ancestry.descendants())));
  }

  @Test
  void aBaseIsNoMergeOfItsManyChildren() {
    IntStream.range(0, 12).forEach(i -> shelf.put("child-" + i, tune(base)));
    shelf.put("a-fp16", Edits.toFloat16(a));
    assertEquals(
        List.of(false), originOf(base).parents().stream().map(Parentage::directed).toList());
  }

  @Test
  void aBaseIsNoMergeOfFineTunesOfDifferentLayers() {
    shelf.put("a", base.with(a.tensor("layer1")));
    shelf.put("b", base.with(b.tensor("layer2")));
    assertEquals(
        List.of(false), originOf(base).parents().stream().map(Parentage::directed).toList());
  }

  @Test
  void findsWhereAnAdapterWasMergedAndNotWhereAnotherWas() {
    List<Network> adapters =
        Stream.generate(
                () ->
                    new Network(
                        List.of(
                            gaussian("layer2.lora_A.weight", random, 1, 64),
                            gaussian("layer2.lora_B.weight", random, 64, 1)),
                        List.of()))
            .limit(2)
            .toList();
    for (int i = 0; i < 2; i++) {
      float[] down = adapters.get(i).tensors().get(0).values();
      float[] up = adapters.get(i).tensors().get(1).values();
      float[] old = a.tensor("layer2").values();
      shelf.put(
          "merged-" + i,
          a.with(tensor("layer2", at -> old[at] + 0.1 * up[at / 64] * down[at % 64], 64, 64)));
    }
    List<NamedSketch> models =
        shelf.entrySet().stream()
            .map(entry -> new NamedSketch(entry.getKey(), sketch(entry.getValue())))
            .toList();
    Ancestry ancestry =
        AdapterOrigins.ofAdapter(sketch(adapters.get(0)).inventory().orElseThrow(), models);
    assertEquals(List.of("1.0 a"), described(ancestry.parents()));
    assertEquals(List.of("0.1 merged-0"), described(ancestry.descendants()));
  }
}
