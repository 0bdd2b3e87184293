package io.kindred.storage.graph.query;

import io.kindred.storage.ByteCursor;
import io.kindred.storage.ByteSink;
import io.kindred.storage.graph.Atom;
import io.kindred.storage.graph.AtomDetail;
import io.kindred.storage.graph.Graph;
import io.kindred.storage.graph.Molecules;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A query graph as a message to a shard: its stored form, and what only a query has. Nothing stores
 * this form, so it has no version.
 */
public final class QueryCodec {
  private static final int WITHIN = 0;
  private static final int ALL = 1;
  private static final int ANY = 2;
  private static final int NOT = 3;
  private static final int STARTS = 4;

  private QueryCodec() {}

  /** What {@link GraphCodec} leaves out: the written hydrogens and the pattern. */
  public static byte[] encode(Graph query) {
    ByteSink out = new ByteSink(64);
    for (int node = 0; Molecules.isMolecule(query) && node < query.nodeCount(); node++) {
      out.writeVarLong(Molecules.atom(query, node).writtenHydrogens());
    }
    out.writeByte(Molecules.pattern(query).isPresent() ? 1 : 0);
    Molecules.pattern(query).ifPresent(pattern -> write(pattern, out));
    return out.toArray();
  }

  /** Gives a decoded graph back what {@link #encode} wrote. */
  public static Graph decode(Graph stored, byte[] bytes) {
    ByteCursor in = new ByteCursor().reset(bytes, 0);
    Graph query =
        Molecules.mapAtoms(
            stored,
            (atom, node) ->
                new Atom(
                    atom.charge(),
                    atom.isotope(),
                    atom.hydrogens(),
                    in.readVarInt(),
                    atom.detail()));
    return in.readByte() == 0 ? query : Molecules.withPattern(query, readPattern(in));
  }

  private static void write(QueryPattern pattern, ByteSink out) {
    out.writeVarLong(pattern.atoms().size());
    for (QueryPattern.Node atom : pattern.atoms()) {
      write(atom.condition(), out);
      out.writeVarLong(atom.detail().code());
      out.writeVarLong(atom.arrangements());
      out.writeVarLong(atom.component());
      out.writeByte(atom.orHydrogen() ? 1 : 0);
    }
    out.writeVarLong(pattern.bonds().size());
    for (QueryPattern.Bond bond : pattern.bonds()) {
      IntStream.of(bond.begin(), bond.end(), bond.kinds()).forEach(out::writeVarLong);
    }
    out.writeVarLong(pattern.warnings().size());
    pattern.warnings().forEach(out::writeString);
  }

  private static QueryPattern readPattern(ByteCursor in) {
    return new QueryPattern(
        list(
            in,
            () ->
                new QueryPattern.Node(
                    readCondition(in),
                    AtomDetail.of(in.readVarInt()),
                    in.readVarInt(),
                    in.readVarInt(),
                    in.readByte() != 0)),
        list(in, () -> new QueryPattern.Bond(in.readVarInt(), in.readVarInt(), in.readVarInt())),
        list(in, in::readString));
  }

  private static void write(Condition condition, ByteSink out) {
    if (condition instanceof Condition.Within test) {
      out.writeByte(WITHIN);
      out.writeString(test.fact().name());
      out.writeSigned(test.low());
      out.writeSigned(test.high());
    } else if (condition instanceof Condition.All all) {
      write(ALL, all.parts(), out);
    } else if (condition instanceof Condition.Any any) {
      write(ANY, any.parts(), out);
    } else if (condition instanceof Condition.Not not) {
      out.writeByte(NOT);
      write(not.part(), out);
    } else {
      out.writeByte(STARTS);
      write(((Condition.Starts) condition).pattern(), out);
    }
  }

  private static void write(int type, List<Condition> parts, ByteSink out) {
    out.writeByte(type);
    out.writeVarLong(parts.size());
    parts.forEach(part -> write(part, out));
  }

  private static Condition readCondition(ByteCursor in) {
    return switch (in.readByte()) {
      case WITHIN ->
          new Condition.Within(
              Fact.valueOf(in.readString()), (int) in.readSigned(), (int) in.readSigned());
      case ALL -> new Condition.All(list(in, () -> readCondition(in)));
      case ANY -> new Condition.Any(list(in, () -> readCondition(in)));
      case NOT -> new Condition.Not(readCondition(in));
      default -> new Condition.Starts(readPattern(in));
    };
  }

  private static <T> List<T> list(ByteCursor in, Supplier<T> element) {
    return Stream.generate(element).limit(in.readVarInt()).toList();
  }
}
