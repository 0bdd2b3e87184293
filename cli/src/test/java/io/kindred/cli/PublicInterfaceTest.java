package io.kindred.cli;

import java.io.IOException;
import java.util.Set;
import org.junit.jupiter.api.Test;

/** Holds the command line and the HTTP API to their files in {@code promised/}. */
class PublicInterfaceTest {
  @Test
  void commandsAndFlagsAreAsPromised() throws IOException {
    Set<String> offered = InterfaceSurface.commands();
    Sources.all().stream()
        .filter(source -> source.module().equals("cluster/spark"))
        .forEach(source -> offered.addAll(InterfaceSurface.sparkFlags(source.text())));
    Promises.in("commands.txt").assertAre(offered);
  }

  @Test
  void settingsOfEncodersAndZoosAreAsPromised() throws IOException {
    Promises.in("settings.txt").assertAre(InterfaceSurface.settings());
  }

  @Test
  void routesAndTheirFieldsAreAsPromised() throws IOException {
    Promises.in("routes.txt").assertAre(InterfaceSurface.routes());
  }
}
