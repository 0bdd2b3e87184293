package io.kindred.cli;

import io.kindred.cli.common.Console;
import io.kindred.cli.common.Subcommand;
import picocli.AutoComplete;
import picocli.CommandLine.Command;

@Command(description = "Print shell completion for Bash and Zsh: source <(kindred completion)")
final class CompletionCommand extends Subcommand {
  @Override
  protected void run(Console console) {
    AutoComplete.bash("kindred", Main.withAllCommands()).lines().forEach(console::print);
  }
}
