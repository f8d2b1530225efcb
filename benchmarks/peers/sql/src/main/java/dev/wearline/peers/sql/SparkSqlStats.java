package dev.wearline.peers.sql;

import java.io.IOException;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** Spark SQL in local mode, with an explicit schema and one cached scan. */
public final class SparkSqlStats extends SqlStats {
  private final SparkSession spark;

  private SparkSqlStats(SparkSession spark) {
    this.spark = spark;
  }

  public static void main(String[] args) throws IOException, SQLException {
    int cores = Runtime.getRuntime().availableProcessors();
    try (SparkSession spark =
        SparkSession.builder()
            .master("local[" + cores + "]")
            .config("spark.sql.shuffle.partitions", 2L * cores)
            .config("spark.sql.session.timeZone", "UTC")
            .config("spark.ui.enabled", false)
            .config("spark.driver.host", "127.0.0.1")
            .config("spark.driver.bindAddress", "127.0.0.1")
            .config("spark.log.level", "WARN")
            .getOrCreate()) {
      new SparkSqlStats(spark).run(args);
    }
  }

  @Override
  void open(String files, Map<String, String> types) {
    String schema =
        types.entrySet().stream()
            .map(column -> column.getKey() + " " + column.getValue())
            .collect(Collectors.joining(", "));
    Dataset<Row> source =
        switch (files.substring(files.lastIndexOf('.'))) {
          case ".parquet" -> spark.read().parquet(files);
          case ".jsonl" -> spark.read().schema(schema).json(files);
          default -> spark.read().schema(schema).option("header", true).csv(files);
        };
    source.createOrReplaceTempView("source");
  }

  @Override
  void execute(String statement) {
    spark.sql(statement);
  }

  @Override
  void keep(String name, String query) {
    execute("CACHE LAZY TABLE " + name + " AS " + query);
  }

  @Override
  List<List<String>> query(String query) {
    Dataset<Row> result = spark.sql(query);
    List<List<String>> rows = new ArrayList<>(List.of(List.of(result.columns())));
    for (Row row : result.collectAsList()) {
      rows.add(
          IntStream.range(0, row.size())
              .mapToObj(column -> Objects.toString(row.get(column), ""))
              .toList());
    }
    return rows;
  }

  /** Spark computes the three like aggregates once. */
  @Override
  String inDialect(String query) {
    return query
        .replace('"', '`')
        .replaceAll("\\$list\\((\\w+)\\)", "array_join(sort_array(collect_set($1)), ';')")
        .replace(
            "$quartiles",
            IntStream.of(25, 50, 75)
                .mapToObj(
                    percent ->
                        "element_at(sort_array(collect_list(age)), CAST(ceil(count(age) * "
                            + percent
                            + " / 100) AS INT)) AS p"
                            + percent)
                .collect(Collectors.joining(", ")));
  }
}
