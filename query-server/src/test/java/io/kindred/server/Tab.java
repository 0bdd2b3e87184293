package io.kindred.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import io.kindred.index.concurrent.Deadline;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URLEncoder;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.StringJoiner;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.logging.Level;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.StaleElementReferenceException;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.logging.LogEntry;

/**
 * Uses the page as a person would. After every test it checks that no request left the server's
 * origin, and that the page neither threw nor broke its security policy.
 */
final class Tab implements BeforeEachCallback, AfterEachCallback {
  /** Only keeps a failing test from hanging. */
  private static final Duration PATIENCE = Duration.ofMinutes(2);

  private final List<JsonNode> network = new ArrayList<>();
  private ChromeDriver driver;
  private String origin = "";

  @Override
  public void beforeEach(ExtensionContext context) {
    Chromium.assumeInstalled();
    driver =
        context
            .getRoot()
            .getStore(ExtensionContext.Namespace.GLOBAL)
            .getOrComputeIfAbsent(Chromium.class, key -> new Chromium(), Chromium.class)
            .driver;
    network.clear();
    resize(1280, 900);
    prefer("light");
    connection(false, 0);
  }

  @Override
  public void afterEach(ExtensionContext context) {
    if (driver == null) {
      return;
    }
    driver.get("about:blank");
    List<String> errors =
        driver.manage().logs().get("browser").getAll().stream()
            .filter(entry -> entry.getLevel().intValue() >= Level.WARNING.intValue())
            .map(LogEntry::getMessage)
            .filter(message -> !message.contains("Failed to load resource"))
            .toList();
    List<String> urls =
        events("Network.requestWillBeSent").map(e -> e.at("/request/url").asText()).toList();
    assertEquals(List.of(), errors);
    assertFalse(urls.isEmpty(), "no request was recorded");
    urls.forEach(url -> assertTrue(url.startsWith(origin + "/") || url.startsWith("data:"), url));
  }

  /** Loads the page with a state, given as alternating names and values. */
  void open(TestServer http, String... state) {
    origin = http.server.url();
    StringJoiner link = new StringJoiner("&", origin + "/#", "");
    for (int i = 0; i < state.length; i += 2) {
      link.add(state[i] + "=" + URLEncoder.encode(state[i + 1], UTF_8));
    }
    driver.get(link.toString());
  }

  void reload() {
    driver.navigate().refresh();
  }

  void back() {
    driver.navigate().back();
  }

  String address() {
    return driver.getCurrentUrl();
  }

  void resize(int width, int height) {
    command(
        "Emulation.setDeviceMetricsOverride",
        Map.of("width", width, "height", height, "deviceScaleFactor", 1, "mobile", false));
  }

  void prefer(String scheme) {
    command(
        "Emulation.setEmulatedMedia",
        Map.of("features", List.of(Map.of("name", "prefers-color-scheme", "value", scheme))));
  }

  void connection(boolean offline, int latencyMs) {
    command(
        "Network.emulateNetworkConditions",
        Map.of(
            "offline",
            offline,
            "latency",
            latencyMs,
            "downloadThroughput",
            -1,
            "uploadThroughput",
            -1));
  }

  void command(String name, Map<String, Object> parameters) {
    driver.executeCdpCommand(name, parameters);
  }

  /** The parameters of this test's DevTools events of one kind. */
  Stream<JsonNode> events(String method) {
    for (LogEntry entry : driver.manage().logs().get("performance")) {
      try {
        network.add(Bodies.JSON.readTree(entry.getMessage()).get("message"));
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
    return network.stream()
        .filter(e -> e.get("method").asText().equals(method))
        .map(e -> e.get("params"));
  }

  long requestsTo(String route) {
    return events("Network.requestWillBeSent")
        .filter(e -> e.at("/request/url").asText().endsWith(route))
        .count();
  }

  Object script(String code, Object... arguments) {
    return driver.executeScript(code, arguments);
  }

  /** Keeps the page's timers of a second or more from firing, so that a passing state stays. */
  void holdLongTimers() {
    script(
        """
        const later = window.setTimeout;
        const released = new Promise(resolve => window.releaseTimers = resolve);
        window.setTimeout = (work, ms) => later(ms >= 1000 ? () => released.then(work) : work, ms);
        """);
  }

  void releaseTimers() {
    script("window.releaseTimers()");
  }

  /** The text of each visible element that the selector finds. */
  List<String> texts(String selector) {
    String code =
        "return [...document.querySelectorAll(arguments[0])].filter(e => e.checkVisibility()).map(e => e.textContent)";
    return ((List<?>) script(code, selector)).stream().map(String::valueOf).toList();
  }

  WebElement find(String selector) {
    await(() -> texts(selector), found -> !found.isEmpty(), selector);
    return driver.findElement(By.cssSelector(selector));
  }

  void click(String selector) {
    click(() -> find(selector));
  }

  /** Looks again if the page replaces the element between finding and clicking. */
  private void click(Supplier<WebElement> element) {
    await(
        () -> {
          try {
            element.get().click();
            return true;
          } catch (StaleElementReferenceException replaced) {
            return false;
          }
        },
        clicked -> clicked,
        "an element that stays");
  }

  /** Clicks the visible control whose text starts so. */
  void choose(String words) {
    String code =
        "return [...document.querySelectorAll('button, label, a, summary, option')].find(e => (e.checkVisibility() || e.matches('option')) && e.textContent.trim().startsWith(arguments[0]))";
    click(() -> (WebElement) await(() -> script(code, words), Objects::nonNull, words));
  }

  void select(String selector, String value) {
    click(() -> find(selector).findElement(By.cssSelector("[value='" + value + "']")));
  }

  /** Clicks at an offset from an element's centre. */
  void clickAt(String selector, int x, int y) {
    new Actions(driver, Duration.ZERO).moveToElement(find(selector), x, y).click().perform();
  }

  /** Types wherever the focus is. */
  void press(CharSequence... keys) {
    new Actions(driver).sendKeys(keys).perform();
  }

  void pressBackTab() {
    new Actions(driver).keyDown(Keys.SHIFT).sendKeys(Keys.TAB).keyUp(Keys.SHIFT).perform();
  }

  /** Drags files in from outside the browser. */
  void drop(Path... files) {
    List<String> paths = Stream.of(files).map(Path::toString).toList();
    Map<String, Object> data = Map.of("items", List.of(), "files", paths, "dragOperationsMask", 1);
    for (String type : List.of("dragEnter", "dragOver", "drop")) {
      command("Input.dispatchDragEvent", Map.of("type", type, "x", 300, "y", 300, "data", data));
    }
  }

  void downloadTo(Path folder) {
    command(
        "Browser.setDownloadBehavior",
        Map.of("behavior", "allow", "downloadPath", folder.toString()));
  }

  Path downloaded(Path file) {
    await(() -> file.toFile().length(), length -> length > 0, "the download " + file);
    return file;
  }

  /** Waits until the visible elements of the selector have exactly these texts. */
  void sees(String selector, String... expected) {
    await(() -> texts(selector), List.of(expected)::equals, selector + " as " + List.of(expected));
  }

  /** Waits until some visible element of the selector has this in its text. */
  void reads(String selector, String part) {
    await(
        () -> texts(selector),
        all -> all.stream().anyMatch(text -> text.contains(part)),
        selector + " with " + part);
  }

  void seesHits(String... ids) {
    sees("#results[aria-busy=false] #hits .name", ids);
  }

  void seesQuery(String text) {
    await(() -> find("#query").getDomProperty("value"), text::equals, "the query " + text);
  }

  void assertNoSidewaysScroll() {
    assertEquals(
        0L,
        script(
            "const page = document.documentElement; return page.scrollWidth - page.clientWidth"));
  }

  <T> T await(Supplier<T> look, Predicate<T> wanted, String what) {
    Deadline end = Deadline.after(PATIENCE);
    T seen = look.get();
    while (!wanted.test(seen)) {
      if (end.hasPassed()) {
        throw new AssertionError(
            "wanted %s, saw %s in %s"
                .formatted(what, seen, script("return document.body.innerText")));
      }
      LockSupport.parkNanos(60_000_000);
      seen = look.get();
    }
    return seen;
  }
}
