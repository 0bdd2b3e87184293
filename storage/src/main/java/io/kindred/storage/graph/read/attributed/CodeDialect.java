package io.kindred.storage.graph.read.attributed;

import io.kindred.storage.text.Entities;
import io.kindred.storage.text.Words;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * A tool that writes code as DOT. Its labels keep the statements, and lose what only repeats the
 * edges or says where the code stood: numbers of blocks and lines, jumps, and the profile.
 */
enum CodeDialect {
  /** {@code -fdump-tree-PASS-graph} and {@code -fdump-rtl-PASS-graph}. */
  GCC {
    @Override
    String label(String written, UnaryOperator<String> withoutMarkup) {
      String text = GCC_REMARKS.matcher(withoutMarkup.apply(written)).replaceAll("");
      return text.lines()
          .map(String::strip)
          .filter(line -> !GCC_NO_STATEMENT.matcher(line).matches())
          .map(
              line ->
                  line.startsWith("# ")
                      ? PHI_SOURCE.matcher(line.substring(2)).replaceAll("")
                      : line)
          .collect(Collectors.joining("\n"));
    }
  },

  /** {@code opt -passes=dot-cfg}. */
  LLVM {
    @Override
    String label(String written, UnaryOperator<String> withoutMarkup) {
      String block = LLVM_SUCCESSORS.matcher(written).replaceFirst("}").replace("\\l...", "");
      return withoutMarkup
          .apply(block)
          .lines()
          .skip(1)
          .filter(line -> !LLVM_NO_STATEMENT.matcher(line).matches())
          .map(line -> LLVM_REMARKS.matcher(line).replaceAll(""))
          .collect(Collectors.joining("\n"));
    }

    /** A node's id is its address in the compiler's memory, so it goes by its block's name. */
    @Override
    Optional<String> name(Supplier<String> shown) {
      return shown.get().lines().findFirst().map(line -> line.replaceFirst(":$", ""));
    }
  },

  /**
   * {@code joern-export}, which writes {@code (KIND,code)} or {@code KIND, line} above the code.
   */
  JOERN {
    @Override
    String label(String written, UnaryOperator<String> withoutMarkup) {
      String text = withoutMarkup.apply(JOERN_LINE.matcher(written).replaceFirst(""));
      return text.startsWith("(") && text.endsWith(")")
          ? text.substring(1, text.length() - 1).replaceFirst(",", "\n")
          : text;
    }
  },

  /** Any other DOT. */
  NONE {
    @Override
    String label(String written, UnaryOperator<String> withoutMarkup) {
      return withoutMarkup.apply(written);
    }
  };

  private static final Pattern GCC_BLOCK = Pattern.compile("(fn_\\d++)_basic_block_\\d++");
  private static final Pattern GCC_REMARKS =
      Pattern.compile(
          "^(?:COUNT:\\d++|FREQ:\\d++ ?)++| ?\\[(?:INV|[\\d.]++%|(?:local )?count: [^]]++)]| <L\\d++>(?=[ ,>])");
  private static final Pattern GCC_NO_STATEMENT =
      Pattern.compile("|<(?:bb |L)\\d++>:|goto <bb \\d++>.*|else|//.*|# (?:DEBUG|VUSE|\\.MEM).*");
  private static final Pattern PHI_SOURCE = Pattern.compile("\\(\\d++\\)(?=[,>])");

  private static final Pattern LLVM_TITLE = Pattern.compile("CFG for '(.*)' function");
  private static final Pattern LLVM_SUCCESSORS = Pattern.compile("(?<!\\\\)\\|\\{<s0>.*}}$");
  private static final Pattern LLVM_NO_STATEMENT =
      Pattern.compile("\\S+:|#dbg_.*|(?:tail )?call void @llvm\\.dbg\\..*");
  private static final Pattern LLVM_REMARKS = Pattern.compile(", ?![\\w.]++ !\\d++| #\\d++");

  private static final Pattern JOERN_METHOD = Pattern.compile("\\(METHOD,|METHOD(?:, \\d++)?<BR/>");
  private static final Pattern JOERN_LINE = Pattern.compile("<SUB>\\d++</SUB>$|, \\d++(?=<BR/>)");

  /** What stands for a function's own name, so that copies under other names are equal. */
  private static final String SELF = "self";

  static CodeDialect of(DotDrawing drawing) {
    Set<String> ids = drawing.nodes.keySet();
    if (!ids.isEmpty() && ids.stream().allMatch(GCC_BLOCK.asMatchPredicate())) {
      return GCC;
    } else if (LLVM_TITLE.matcher(drawing.name).matches()) {
      return LLVM;
    }
    boolean joern =
        ids.stream().allMatch(Words::isDigits)
            && drawing.nodes.values().stream()
                .anyMatch(
                    node ->
                        JOERN_METHOD.matcher(node.getOrDefault(LabelChoice.LABEL, "")).lookingAt());
    return joern ? JOERN : NONE;
  }

  abstract String label(String written, UnaryOperator<String> withoutMarkup);

  /** A better name for a node than its id, from the text that its drawing shows. */
  Optional<String> name(Supplier<String> shown) {
    return Optional.empty();
  }

  /** Tells apart the functions of one cluster, as overloads of one name are in GCC's. */
  String function(String nodeId) {
    Matcher block = GCC_BLOCK.matcher(nodeId);
    return this == GCC && block.matches() ? block.group(1) : "";
  }

  /** What replaces the name of the function in this graph and cluster wherever a label has it. */
  UnaryOperator<String> anonymiser(String graph, String cluster) {
    String name =
        switch (this) {
          // A clone, such as f.part.0, is named after its origin.
          case GCC -> cluster.replaceFirst("\\..*", "");
          case LLVM -> LLVM_TITLE.matcher(graph).replaceFirst("$1");
          case JOERN -> Entities.decode(graph);
          case NONE -> "";
        };
    if (name.isEmpty()) {
      return UnaryOperator.identity();
    }
    // In LLVM a function may be called add or load, as instructions are.
    Pattern own =
        Pattern.compile(
            (this == LLVM ? "(?<=[@.])" : "(?<!\\w)") + Pattern.quote(name) + "(?!\\w)");
    return label -> own.matcher(label).replaceAll(SELF);
  }
}
