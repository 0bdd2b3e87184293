package io.kindred.eval.report;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Font;
import java.awt.font.FontRenderContext;
import java.io.IOException;
import java.text.DecimalFormat;
import java.text.DecimalFormatSymbols;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jfree.chart.ChartUtils;
import org.jfree.chart.JFreeChart;
import org.jfree.chart.axis.CategoryAxis;
import org.jfree.chart.axis.LogAxis;
import org.jfree.chart.axis.NumberAxis;
import org.jfree.chart.axis.ValueAxis;
import org.jfree.chart.plot.CategoryPlot;
import org.jfree.chart.plot.PlotOrientation;
import org.jfree.chart.plot.XYPlot;
import org.jfree.chart.renderer.category.BarRenderer;
import org.jfree.chart.renderer.category.StandardBarPainter;
import org.jfree.chart.renderer.xy.XYLineAndShapeRenderer;
import org.jfree.data.category.DefaultCategoryDataset;
import org.jfree.data.xy.XYSeries;
import org.jfree.data.xy.XYSeriesCollection;

/** Draws a table: the plots that it asks for, or else bars for each column of fractions. */
final class Charts {
  private static final int WIDTH = 760;
  private static final int HEIGHT = 480;
  private static final int BAR_HEIGHT = 24;
  private static final int MOST_BARS = 40;
  private static final Color GRID = new Color(0xdde2e8);

  /** Okabe and Ito's colours, which colour-blind readers tell apart, and two greys. */
  private static final int[] COLOURS = {
    0x0072b2, 0xd55e00, 0x009e73, 0xcc79a7, 0xe69f00, 0x56b4e9, 0x999999, 0x000000, 0x6b4c9a
  };

  static {
    // Without it, a stale DISPLAY would fail a finished run.
    System.getProperties().putIfAbsent("java.awt.headless", "true");
  }

  /** A chart as a PNG file. */
  record Picture(String description, byte[] png) {}

  private Charts() {}

  /** Slim Java images come without the libraries and fonts that text needs. */
  static boolean canDraw() {
    try {
      return font(12).getStringBounds("x", new FontRenderContext(null, true, true)).getWidth() > 0;
    } catch (LinkageError | InternalError | RuntimeException noFonts) {
      return false;
    }
  }

  static List<Picture> of(ResultTable table) throws IOException {
    List<Picture> pictures = new ArrayList<>();
    for (Plot plot : table.plots()) {
      pictures.add(picture(plot.y() + " against " + plot.x(), lines(table, plot), HEIGHT));
    }
    int rows = table.rows().size();
    if (pictures.isEmpty() && !table.isDetail() && rows > 1 && rows <= MOST_BARS) {
      for (String column : table.columns()) {
        if (table.column(column).stream().anyMatch(Charts::isFraction)) {
          pictures.add(picture(column, bars(table, column), (rows + 3) * BAR_HEIGHT));
        }
      }
    }
    return pictures;
  }

  private static boolean isFraction(Object cell) {
    return cell instanceof Double || cell instanceof Float;
  }

  private static double number(Object cell) {
    return cell instanceof Number number ? number.doubleValue() : Double.NaN;
  }

  private static JFreeChart lines(ResultTable table, Plot plot) {
    boolean logarithmic = plot.scale() == Plot.Scale.LOGARITHMIC;
    List<Object> names = table.column(plot.series());
    List<Object> xs = table.column(plot.x());
    List<Object> ys = table.column(plot.y());
    Map<String, XYSeries> series = new LinkedHashMap<>();
    for (int row = 0; row < names.size(); row++) {
      double x = number(xs.get(row));
      double y = number(ys.get(row));
      if (Double.isFinite(x + y) && (x > 0 || !logarithmic)) {
        series
            .computeIfAbsent(names.get(row).toString(), name -> new XYSeries(name, false))
            .add(x, y);
      }
    }
    XYSeriesCollection data = new XYSeriesCollection();
    XYLineAndShapeRenderer renderer = new XYLineAndShapeRenderer();
    for (XYSeries line : series.values()) {
      int number = data.getSeriesCount();
      renderer.setSeriesPaint(number, new Color(COLOURS[number % COLOURS.length]));
      renderer.setSeriesStroke(number, new BasicStroke(2));
      data.addSeries(line);
    }
    ValueAxis across = logarithmic ? logarithmicAxis(plot.x()) : new NumberAxis(plot.x());
    XYPlot drawn = new XYPlot(data, across, new NumberAxis(plot.y()), renderer);
    drawn.setDomainGridlinePaint(GRID);
    drawn.setRangeGridlinePaint(GRID);
    for (ValueAxis axis : List.of(across, drawn.getRangeAxis())) {
      axis.setLabelFont(font(15));
      axis.setTickLabelFont(font(13));
    }
    JFreeChart chart = new JFreeChart(table.title(), font(17), drawn, true);
    chart.getLegend().setItemFont(font(14));
    return chart;
  }

  private static LogAxis logarithmicAxis(String label) {
    LogAxis axis = new LogAxis(label);
    DecimalFormat plain = new DecimalFormat("#,##0.#####", new DecimalFormatSymbols(Locale.ROOT));
    axis.setNumberFormatOverride(plain);
    // Powers of ten would leave a narrow range with one label, or none.
    axis.setBase(2);
    axis.setStandardTickUnits(NumberAxis.createIntegerTickUnits());
    axis.setMinorTickCount(1);
    return axis;
  }

  private static JFreeChart bars(ResultTable table, String column) {
    DefaultCategoryDataset data = new DefaultCategoryDataset();
    List<Object> values = table.column(column);
    for (int row = 0; row < values.size(); row++) {
      if (Double.isFinite(number(values.get(row)))) {
        data.addValue(number(values.get(row)), column, label(table, row));
      }
    }
    BarRenderer renderer = new BarRenderer();
    renderer.setBarPainter(new StandardBarPainter());
    renderer.setShadowVisible(false);
    renderer.setSeriesPaint(0, new Color(COLOURS[0]));
    CategoryAxis names = new CategoryAxis();
    names.setTickLabelFont(font(13));
    names.setMaximumCategoryLabelWidthRatio(0.55f);
    CategoryPlot drawn = new CategoryPlot(data, names, new NumberAxis(), renderer);
    drawn.setOrientation(PlotOrientation.HORIZONTAL);
    drawn.setRangeGridlinePaint(GRID);
    return new JFreeChart(column, font(15), drawn, false);
  }

  /** As many of the row's first cells as it takes to tell all rows apart. */
  private static String label(ResultTable table, int row) {
    List<List<Object>> rows = table.rows();
    int cells =
        IntStream.range(1, table.columns().size())
            .filter(n -> rows.stream().map(r -> r.subList(0, n)).distinct().count() == rows.size())
            .findFirst()
            .orElse(table.columns().size());
    return rows.get(row).stream()
        .limit(cells)
        .map(ResultTable::format)
        .collect(Collectors.joining(", "));
  }

  private static Picture picture(String description, JFreeChart chart, int height)
      throws IOException {
    chart.setBackgroundPaint(Color.WHITE);
    chart.setTextAntiAlias(true);
    chart.getPlot().setOutlineVisible(false);
    return new Picture(
        description, ChartUtils.encodeAsPNG(chart.createBufferedImage(WIDTH, height)));
  }

  private static Font font(int size) {
    return new Font(Font.SANS_SERIF, Font.PLAIN, size);
  }
}
