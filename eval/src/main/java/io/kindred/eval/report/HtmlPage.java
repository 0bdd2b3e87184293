package io.kindred.eval.report;

import java.io.IOException;
import java.util.Base64;
import java.util.List;
import java.util.Map;

/** A report as one page that needs no other file, no script and no network. */
final class HtmlPage {
  private static final String STYLE =
      """
      body{font:15px/1.45 system-ui,sans-serif;color:#1c2430;max-width:78rem;margin:2rem auto;padding:0 1rem}
      h2{font-size:1.1rem;margin-top:2.2rem}img{width:38rem;max-width:100%}
      table{border-collapse:collapse;display:block;overflow-x:auto;margin:.6rem 0}
      th,td{padding:.2rem .8rem;border-bottom:1px solid #dde2e8;text-align:left}
      td.number{text-align:right;font-variant-numeric:tabular-nums}summary{cursor:pointer}
      """;

  private final Report report;
  private final StringBuilder html = new StringBuilder();

  HtmlPage(Report report) {
    this.report = report;
  }

  String toHtml() throws IOException {
    html.append("<!doctype html>\n<html lang=\"en\"><meta charset=\"utf-8\">\n");
    html.append("<meta name=\"viewport\" content=\"width=device-width\">\n");
    element("title", "Kindred: " + report.name());
    html.append("<style>").append(STYLE).append("</style>\n");
    element("h1", report.name());
    for (ResultTable table : report.tables()) {
      element("h2", table.title());
      pictures(table);
      html.append(table.isDetail() ? "<details><summary>Figures</summary>" : "");
      table(table);
      html.append(table.isDetail() ? "</details>\n" : "");
    }
    report.origins().forEach(this::origin);
    return html.append("</html>\n").toString();
  }

  private void pictures(ResultTable table) throws IOException {
    if (!Charts.canDraw()) {
      element("p", "Plots need a Java runtime with fonts; install fontconfig and a font.");
      return;
    }
    for (Charts.Picture picture : Charts.of(table)) {
      html.append("<img alt=\"").append(escape(picture.description()));
      html.append("\" src=\"data:image/png;base64,");
      html.append(Base64.getEncoder().encodeToString(picture.png())).append("\">\n");
    }
  }

  private void origin(String section, Map<String, ?> values) {
    if (!values.isEmpty()) {
      element("h2", section);
      ResultTable table = new ResultTable(section, "name", "value");
      values.forEach((name, value) -> table.add(name, value.toString()));
      table(table);
    }
  }

  private void table(ResultTable table) {
    html.append("<table><tr>");
    table.columns().forEach(column -> element("th", column));
    for (List<Object> row : table.rows()) {
      html.append("</tr>\n<tr>");
      for (Object cell : row) {
        html.append(cell instanceof Number ? "<td class=\"number\">" : "<td>");
        html.append(escape(ResultTable.format(cell))).append("</td>");
      }
    }
    html.append("</tr></table>\n");
  }

  private void element(String tag, String text) {
    html.append("<%s>%s</%s>\n".formatted(tag, escape(text), tag));
  }

  private static String escape(String text) {
    return text.replace("&", "&amp;").replace("<", "&lt;").replace("\"", "&quot;");
  }
}
