package io.kindred.storage.graph.read;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** A small file of each text format, and ways to pack files. */
public final class Samples {
  static final String MOLFILE =
      """
      méthanol
        sketch

        3  2  0  0  0  0  0  0  0  0999 V2000
          0.0000    0.0000    0.0000 C   0  0
          1.0000    0.0000    0.0000 O   0  0
          2.0000    0.0000    0.0000 H   0  0
        1  2  1  0
        2  3  1  0
      M  END
      """;

  static final String MOLFILE_V3000 =
      """
      méthoxide
        sketch

        0  0  0  0  0  0  0  0  0  0999 V3000
      M  V30 BEGIN CTAB
      M  V30 COUNTS 2 1 0 0 0
      M  V30 BEGIN ATOM
      M  V30 1 C 0 0 0 0 MASS=13
      M  V30 2 O 1 0 0 0 CHG=-1
      M  V30 END ATOM
      M  V30 BEGIN BOND
      M  V30 1 1 1 2
      M  V30 END BOND
      M  V30 END CTAB
      M  END
      """;

  /** Content by format. */
  public static final Map<String, String> TEXTS = new TreeMap<>();

  static {
    TEXTS.put("smiles", "CCO éthanol absolu\nc1ccccc1\tbenzene\n[Na+].[Cl-]\n");
    TEXTS.put("csv", "id,smiles,logp,note\né1,CCO,-0.3,\"a, b\"\n007,c1ccccc1,2,\n");
    TEXTS.put("tsv", "name\tSMILES\tlogp\néthanol\tCCO\t-0.3\nbenzene\tc1ccccc1\t2.1\n");
    TEXTS.put("sdf", MOLFILE + "> <bp>\n64.7\n\n$$$$\n" + MOLFILE_V3000 + "$$$$\n");
    TEXTS.put("gspan", "t # 0\nv 0 é\nv 1 O\ne 0 1 1\nt # 1\nv 0 N\nt # -1\n");
    TEXTS.put("graph6", "Dhc\n:Fa@x^\n&DI?AO?\n");
    TEXTS.put("edgelist", "source,target,label\nZoé,Al B,knows\nAl B,Cy,likes\n");
    TEXTS.put(
        "json",
        """
        {"id": "é", "directed": true, "metadata": {"year": 2020, "tags": ["a", "b"]},
         "nodes": [{"id": 0, "label": "C"}, {"id": 1, "label": "O"}],
         "edges": [{"source": 0, "target": 1, "label": "1"}]}
        """);
    TEXTS.put(
        "jsonl",
        """
        {"id": "é", "nodes": [{"id": "a"}, {"id": "b"}], "links": [{"source": "a", "target": "b"}]}
        {"id": "m", "smiles": "CCO", "logp": -0.3}
        """);
    TEXTS.put(
        "nasbench101",
        """
        [{"matrix": [[0, 1, 1], [0, 0, 1], [0, 0, 0]],
          "ops": ["input", "maxpool3x3", "output"], "accuracy": 0.9}]
        """);
    TEXTS.put(
        "dot",
        """
        // calls
        digraph "é" { node [label=f]; a -> {b c} [label="x\\"y"];
          subgraph s { d [label=<<b>d</b>>] } /* end */ }
        """);
    TEXTS.put(
        "gml",
        """
        Creator "us"
        graph [ directed 1 name "é"
          node [ id 1 label "a &quot;b&quot;" graphics [ x 1.5 ] ] node [ id 2 ]
          edge [ source 1 target 2 label "r" ] ]
        """);
    TEXTS.put(
        "graphml",
        """
        <?xml version="1.0" encoding="UTF-8"?>
        <graphml><key id="k" for="node" attr.name="label"><default>é</default></key>
        <key id="y" for="graph" attr.name="year" attr.type="int"/>
        <graph id="G" edgedefault="undirected"><data key="y">2020</data>
        <edge source="a" target="b"/><node id="a"/><node id="b"><data key="k">&lt;O</data></node>
        </graph></graphml>
        """);
    TEXTS.put(
        "gexf",
        """
        <gexf><graph defaultedgetype="directed">
        <attributes class="node"><attribute id="0" title="type"><default>é</default></attribute>
        </attributes><nodes><node id="a" label="a"/><node id="b" label="b">
        <attvalues><attvalue for="0" value="O"/></attvalues></node></nodes>
        <edges><edge source="b" target="a" label="r"/></edges></graph></gexf>
        """);
    TEXTS.put(
        "gxl",
        """
        <!DOCTYPE gxl SYSTEM "absent.dtd">
        <gxl><graph id="é" edgemode="undirected">
        <node id="a"><attr name="symbol"><string>C  </string></attr></node><node id="b"/>
        <edge from="a" to="b"><attr name="valence"><int>2</int></attr></edge></graph></gxl>
        """);
  }

  private Samples() {}

  static Set<String> formats() {
    return TEXTS.keySet();
  }

  static byte[] gzip(byte[] content) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(bytes)) {
      out.write(content);
    }
    return bytes.toByteArray();
  }

  static byte[] zip(Map<String, String> files) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream out = new ZipOutputStream(bytes)) {
      for (Map.Entry<String, String> file : new TreeMap<>(files).entrySet()) {
        ZipEntry entry = new ZipEntry(file.getKey());
        entry.setTime(0);
        out.putNextEntry(entry);
        out.write(file.getValue().getBytes(UTF_8));
      }
    }
    return bytes.toByteArray();
  }

  /** The files of a TU collection of two graphs. */
  public static Map<String, String> tu(String folder) {
    return Map.of(
        folder + "T_A.txt", "1, 2\n2, 1\n3, 4\n4, 3\n",
        folder + "T_graph_indicator.txt", "1\n1\n2\n2\n2\n",
        folder + "T_node_labels.txt", "0\n1\n0\n0\n07\n",
        folder + "T_edge_labels.txt", "5\n5\n6\n6\n",
        folder + "T_graph_labels.txt", "-1\n1\n",
        folder + "T_graph_attributes.txt", "0.5\n1.5\n");
  }

  /** A workbook with a cover sheet, then a title, a header and two molecules. */
  public static Map<String, String> workbook() {
    return Map.of(
        "xl/workbook.xml",
        "<workbook><sheets><sheet name='Cover' r:id='a'/><sheet name='Data' r:id='b'/></sheets></workbook>",
        "xl/_rels/workbook.xml.rels",
        "<R><R Id='a' Target='worksheets/1.xml'/><R Id='b' Target='/xl/worksheets/2.xml'/></R>",
        "xl/sharedStrings.xml",
        "<sst><si><t>Assay 4</t></si><si><r><t>SMI</t></r><r><t>LES</t></r></si>"
            + "<si><t>ID</t></si><si><t>logp</t></si><si><t>made</t></si></sst>",
        "xl/styles.xml",
        "<styleSheet><cellXfs><xf numFmtId='0'/><xf numFmtId='14'/></cellXfs></styleSheet>",
        "xl/worksheets/1.xml",
        "<worksheet><row><c t='s'><v>0</v></c></row></worksheet>",
        "xl/worksheets/2.xml",
        """
        <worksheet><sheetData><row r='1'><c t='s'><v>0</v></c></row>
        <row r='3'><c t='s'><v>2</v></c><c t='s'><v>1</v></c><c t='s'><v>3</v></c><c t='s'><v>4</v></c></row>
        <row r='4'><c><v>17</v></c><c t='inlineStr'><is><t>CCO</t></is></c>
          <c><f>1/10</f><v>0.10000000000000001</v></c><c s='1'><v>45292</v></c></row>
        <row r='5'><c r='B5' t='str'><v>CCN</v></c><c r='C5' t='e'><v>#N/A</v></c></row>
        </sheetData></worksheet>
        """);
  }
}
