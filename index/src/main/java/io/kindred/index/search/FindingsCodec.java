package io.kindred.index.search;

import static java.util.Objects.requireNonNullElse;

import io.kindred.index.Edit;
import io.kindred.index.EditCosts;
import io.kindred.index.Hit;
import io.kindred.index.Relation;
import io.kindred.index.match.EditScript;
import io.kindred.index.store.MessageReader;
import io.kindred.index.store.MessageWriter;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.DoubleStream;

/** {@link Findings} in a message. Each record is its components in order. */
public final class FindingsCodec {
  private FindingsCodec() {}

  public static void write(Findings findings, MessageWriter out) {
    out.writeList(
        findings.page,
        placed -> {
          write(placed.hit(), out);
          out.writeLong(placed.position().rank());
        });
    out.writeBoolean(findings.reach.complete());
    out.writeBoolean(findings.reach.sawAll());
    out.writeBoolean(findings.reach.approximate());
    out.writeLong(findings.counts.allowed());
    out.writeLong(findings.counts.candidates());
    out.writeLong(findings.counts.verified());
    out.writeLong(findings.counts.hits());
    findings.facets.write(out);
    out.writeList(findings.undecided, out::writeString);
    out.writeList(findings.warnings, out::writeString);
  }

  public static Findings read(MessageReader in, Findings.Cut cut) {
    return new Findings(
        in.readList(
            () -> {
              Hit hit = readHit(in);
              return new Findings.Placed(Position.of(hit, in.readLong(), cut.sort()), hit);
            }),
        new Findings.Reach(in.readBoolean(), in.readBoolean(), in.readBoolean()),
        new Findings.Counts(in.readLong(), in.readLong(), in.readLong(), in.readLong()),
        FacetTally.read(in),
        in.readList(in::readString),
        in.readList(in::readString));
  }

  private static void write(Hit hit, MessageWriter out) {
    out.writeString(hit.id());
    out.writeDouble(hit.distance());
    out.writeDouble(hit.score().orElse(Double.NaN));
    out.writeBoolean(hit.verified());
    out.writeList(hit.mapping(), out::writeInt);
    out.writeNullable(
        hit.matchCount().isPresent() ? hit : null,
        counted -> {
          out.writeLong(counted.matchCount().orElseThrow());
          out.writeBoolean(counted.matchCountIsExact());
          out.writeList(counted.mappings(), mapping -> out.writeList(mapping, out::writeInt));
        });
    out.writeList(hit.names(), out::writeString);
    out.writeList(hit.mappingNames(), names -> out.writeList(names, out::writeString));
    out.writeList(hit.edits(), edit -> write(edit, out));
    out.writeNullable(hit.relation().orElse(null), relation -> write(relation, out));
    out.writeNullable(hit.smiles().orElse(null), out::writeString);
    out.writeMetadata(hit.metadata());
  }

  private static Hit readHit(MessageReader in) {
    return new Searcher.DressedHit(
        in.readString(),
        in.readDouble(),
        DoubleStream.of(in.readDouble()).filter(score -> !Double.isNaN(score)).findAny(),
        in.readBoolean(),
        in.readList(in::readInt),
        requireNonNullElse(in.readNullable(() -> readMatches(in)), MatchCounts.Found.NOT_ASKED),
        in.readList(in::readString),
        in.readList(() -> in.readList(in::readString)),
        in.readList(() -> readEdit(in)),
        Optional.ofNullable(in.readNullable(() -> readRelation(in))),
        Optional.ofNullable(in.readNullable(in::readString)),
        in.readMetadata());
  }

  private static MatchCounts.Found readMatches(MessageReader in) {
    return new MatchCounts.Found(
        OptionalLong.of(in.readLong()),
        in.readBoolean(),
        in.readList(() -> in.readList(in::readInt)));
  }

  private static void write(Edit edit, MessageWriter out) {
    out.writeString(edit.operation().name());
    out.writeList(edit.queryNodes(), out::writeInt);
    out.writeList(edit.hitNodes(), out::writeInt);
    out.writeList(edit.queryNames(), out::writeString);
    out.writeList(edit.hitNames(), out::writeString);
    out.writeString(edit.from());
    out.writeString(edit.to());
    out.writeDouble(edit.cost());
  }

  private static Edit readEdit(MessageReader in) {
    return new EditScript.Step(
        EditCosts.Operation.valueOf(in.readString()),
        in.readList(in::readInt),
        in.readList(in::readInt),
        in.readList(in::readString),
        in.readList(in::readString),
        in.readString(),
        in.readString(),
        in.readDouble());
  }

  private static void write(Relation relation, MessageWriter out) {
    out.writeString(relation.verdict().name());
    out.writeDouble(relation.score());
    out.writeString(relation.explanation());
    out.writeList(relation.layers(), layer -> write(layer, out));
    out.writeList(relation.differences(), difference -> write(difference, out));
    out.writeDouble(relation.queryCoverage());
    out.writeDouble(relation.hitCoverage());
    out.writeBoolean(relation.comparable());
  }

  private static Relation readRelation(MessageReader in) {
    return new Relations.Finding(
        Relation.Verdict.valueOf(in.readString()),
        in.readDouble(),
        in.readString(),
        in.readList(() -> readLayer(in)),
        in.readList(() -> readDifference(in)),
        in.readDouble(),
        in.readDouble(),
        in.readBoolean());
  }

  private static void write(Relation.Difference difference, MessageWriter out) {
    out.writeString(difference.kind());
    out.writeNullable(difference.queryTensor().orElse(null), out::writeString);
    out.writeNullable(difference.hitTensor().orElse(null), out::writeString);
    out.writeDouble(difference.similarity());
  }

  private static Relation.Difference readDifference(MessageReader in) {
    return new Relations.DifferenceFinding(
        in.readString(),
        Optional.ofNullable(in.readNullable(in::readString)),
        Optional.ofNullable(in.readNullable(in::readString)),
        in.readDouble());
  }

  private static void write(Relation.Layer layer, MessageWriter out) {
    out.writeString(layer.queryTensor());
    out.writeString(layer.hitTensor());
    out.writeString(layer.shape());
    out.writeDouble(layer.similarity());
    out.writeDouble(layer.chance());
    out.writeBoolean(layer.matched());
    out.writeList(layer.undone(), out::writeString);
  }

  private static Relation.Layer readLayer(MessageReader in) {
    return new Relations.LayerFinding(
        in.readString(),
        in.readString(),
        in.readString(),
        in.readDouble(),
        in.readDouble(),
        in.readBoolean(),
        in.readList(in::readString));
  }
}
