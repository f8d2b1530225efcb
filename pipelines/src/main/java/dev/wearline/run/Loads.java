package dev.wearline.run;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.wearline.transforms.job.Display;
import dev.wearline.transforms.job.KeptRows;
import dev.wearline.transforms.job.Loader;
import dev.wearline.transforms.job.Registry;
import dev.wearline.transforms.table.Table;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** One analysis's places in the outputs that have transactions. */
public record Loads(List<Loader.Place> places) {
  /** What each of the places gets of an analysis that has ended. */
  public List<Loader.Result> of(
      List<Table> tables, KeptRows.Source rows, Map<String, Object> summary) throws IOException {
    String json = new ObjectMapper().writeValueAsString(summary);
    return places.stream().map(place -> new Loader.Result(place, tables, rows, json)).toList();
  }

  /** Loads the results, with one transaction for each address. */
  public static void load(List<Loader.Result> results, Display display) throws IOException {
    Map<String, List<Loader.Result>> byAddress = new LinkedHashMap<>();
    results.forEach(
        result ->
            byAddress
                .computeIfAbsent(result.place().address(), unused -> new ArrayList<>())
                .add(result));
    for (List<Loader.Result> shared : byAddress.values()) {
      loaderOf(shared.get(0).place())
          .load(shared)
          .forEach(warning -> display.status("Warning: " + warning));
    }
  }

  void check(List<Table> tables) {
    places.forEach(place -> loaderOf(place).check(place, tables));
  }

  void startLive(List<Table> tables) throws IOException {
    for (Loader.Place place : places) {
      loaderOf(place).startLive(place, tables);
    }
  }

  /** Publishes the summary of a job that is still running. */
  public void updateSummary(Map<String, Object> summary) throws IOException {
    for (Loader.Place place : places) {
      loaderOf(place).updateSummary(place, new ObjectMapper().writeValueAsString(summary));
    }
  }

  private static Loader loaderOf(Loader.Place place) {
    return Registry.loader(place.address()).orElseThrow();
  }
}
