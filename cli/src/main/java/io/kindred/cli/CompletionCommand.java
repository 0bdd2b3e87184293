package io.kindred.cli;

import picocli.AutoComplete;
import picocli.CommandLine.Command;

@Command(description = "Print shell completion for Bash and Zsh: source <(kindred completion)")
final class CompletionCommand extends Subcommand {
  @Override
  void run(Console console) {
    AutoComplete.bash("kindred", Main.withAllCommands()).lines().forEach(console::print);
  }
}
