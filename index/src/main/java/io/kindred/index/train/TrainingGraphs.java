package io.kindred.index.train;

import io.kindred.embedders.TrainingSettings;
import io.kindred.embedders.train.LoopState;
import io.kindred.embedders.train.TrainingMonitor;
import io.kindred.storage.InputException;
import io.kindred.storage.graph.Graph;
import io.kindred.storage.graph.read.GraphFiles;
import io.kindred.storage.graph.read.GraphRecord;
import io.kindred.storage.graph.read.Input;
import io.kindred.storage.graph.read.PendingRecord;
import io.kindred.storage.text.ReadOptions;
import java.io.IOException;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;

/** Reads the graphs to train on, and remembers where those that are used came from. */
final class TrainingGraphs {
  private final Consumer<Consumer<PendingRecord>> records;
  private final Consumer<String> warnings;
  private final Set<String> faults = new HashSet<>();
  private final IdentityHashMap<Graph, String> names = new IdentityHashMap<>();

  /** Over a sweep that offers the same records each time. */
  TrainingGraphs(Consumer<Consumer<PendingRecord>> records, Consumer<String> warnings) {
    this.records = records;
    this.warnings = warnings;
  }

  static TrainingGraphs of(List<Input> files, ReadOptions reading, Consumer<String> warnings) {
    Set<String> notes = new HashSet<>();
    Set<String> faults = new HashSet<>();
    return new TrainingGraphs(
        records -> {
          for (Input input : files) {
            try {
              GraphFiles.read(input.source(), reading, records::accept).notes().stream()
                  .filter(notes::add)
                  .forEach(note -> warnings.accept(input.source().name() + ": " + note));
            } catch (InputException fault) {
              if (faults.add(fault.getMessage())) {
                warnings.accept("skipped " + fault.getMessage());
              }
            }
          }
        },
        warnings);
  }

  /** A seeded sample of bounded size. */
  List<Graph> sample(long seed) throws IOException {
    GraphSample.Sweep sweep =
        graphs -> records.accept(pending -> graphs.accept(() -> use(parse(pending::parse))));
    return GraphSample.draw(sweep, GraphSample.count(sweep), seed);
  }

  /** Offers every readable record. */
  void forEach(Consumer<GraphRecord> action) {
    forEach(PendingRecord::parse, action);
  }

  void forEach(Function<PendingRecord, GraphRecord> parser, Consumer<GraphRecord> action) {
    records.accept(
        pending -> {
          GraphRecord record;
          try {
            record = parser.apply(pending);
          } catch (InputException fault) {
            skip(fault);
            return;
          }
          action.accept(record);
        });
  }

  private GraphRecord parse(Supplier<GraphRecord> pending) {
    try {
      return pending.get();
    } catch (InputException fault) {
      skip(fault);
      throw fault;
    }
  }

  private void skip(InputException fault) {
    if (faults.add(fault.getMessage())) {
      warnings.accept("skipped " + fault.getMessage());
    }
  }

  /** The record's graph, which can from now on be named. */
  Graph use(GraphRecord record) {
    names.put(record.graph(), "%s (%s)".formatted(record.place(), record.id()));
    return record.graph();
  }

  /** The settings, with a monitor that also names the graphs that the encoder refuses. */
  TrainingSettings naming(String encoder, TrainingSettings settings) {
    TrainingMonitor monitor = settings.monitor();
    return settings.withMonitor(
        new TrainingMonitor() {
          @Override
          public Optional<LoopState> beginLoop() {
            return monitor.beginLoop();
          }

          @Override
          public void endRound(Supplier<LoopState> state, boolean last) {
            monitor.endRound(state, last);
          }

          @Override
          public OptionalDouble timeSpent() {
            return monitor.timeSpent();
          }

          @Override
          public void refused(Graph graph, String cause) {
            String name = names.remove(graph);
            if (name != null) {
              warnings.accept("skipped %s: %s cannot take it: %s".formatted(name, encoder, cause));
            }
          }
        });
  }
}
