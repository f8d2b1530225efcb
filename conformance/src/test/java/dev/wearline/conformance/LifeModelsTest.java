package dev.wearline.conformance;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.empty;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.not;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The fits of public tables equal R's, in every figure that the reference has. */
class LifeModelsTest {

  private static final String REPAIRS =
      "--asset=id --age=time --failure=status --afterFailure=continue";
  private static final Map<String, String> ROLES =
      Stream.of(
              "genfan --age=hours --failure=status",
              "aircondit --age=hours",
              "lzbearing --age=megacycles",
              "at7987 --age=kilocycles --failure=event --count=count",
              "bearingcage --age=hours --failure=event --count=count",
              "bleed --age=hours --failure=event --count=count",
              "shockabsorber --age=miles --failure=event",
              "deviceg --age=kilocycles --failure=failed",
              "lfp1370 --age=hours --failure=event --count=count",
              "mixture --age=age --failure=failed --count=count",
              "cracks --age=days --lastGood=last_good --failure=failed --count=count",
              "turbine --age=hours --lastGood=last_good --failure=failed --count=count",
              "heatexchanger --age=years --lastGood=last_good --failure=failed --count=count",
              "rocketmotor --age=years --lastGood=last_good --failure=failed --count=count",
              "power_transformer --age=time --failure=event --entry=entry",
              "imotor --age=time --failure=status",
              "ifluid --age=time",
              "capacitor --age=time --failure=status",
              "valveseat " + REPAIRS,
              "grampus " + REPAIRS,
              "halfbeak " + REPAIRS,
              "braking --asset=locomotive --cohort=batch --entry=day1 --age=day2 --failure=status --afterFailure=continue")
          .map(line -> line.split(" ", 2))
          .collect(Collectors.toMap(line -> line[0], line -> line[1]));
  private static final Map<String, String> COHORTS =
      Map.of("imotor", "temp", "ifluid", "voltage", "capacitor", "voltage", "bleed", "base");

  @TempDir static Path folder;
  private static final Map<String, Results> RUNS = new HashMap<>();

  /** Our figures for one row of the reference, by the reference's names. */
  private interface Figures {
    Map<String, Double> of(String[] name) throws IOException;
  }

  private static Results fit(String set, String options) throws IOException {
    String key = set + options;
    if (!RUNS.containsKey(key)) {
      Path file =
          RealData.path("data/life/" + (set.startsWith("power") ? "" : "textbook/") + set + ".csv");
      RUNS.put(key, Fits.of(folder, file, ROLES.get(set) + " " + options));
    }
    return RUNS.get(key);
  }

  /** A row's name is split at each slash and colon. */
  private static void assertBlock(String block, Figures ours) throws IOException {
    List<Map<String, String>> reference =
        Results.read(RealData.path("expected/life-models.csv")).stream()
            .filter(line -> line.get("block").equals(block) && !line.get("value").equals("NA"))
            .toList();
    Map<String, Map<String, Double>> byRow = new HashMap<>();
    List<String> misses = new ArrayList<>();
    for (Map<String, String> line : reference) {
      String name = line.get("row");
      if (!byRow.containsKey(name)) {
        byRow.put(name, ours.of(name.split("[/:]")));
      }
      double wanted = Double.parseDouble(line.get("value"));
      double found = byRow.get(name).getOrDefault(line.get("quantity"), Double.NaN);
      if (!(Math.abs(found - wanted) <= 1e-4 * Math.abs(wanted) + 1e-12)) {
        misses.add(line.values() + " is " + found);
      }
    }
    assertThat(reference, is(not(empty())));
    assertThat(misses, is(empty()));
  }

  /** The row's numbers. Each further name is written OURS=THEIRS. */
  private static Map<String, Double> figures(Map<String, String> row, String... renamed) {
    Map<String, Double> all = new HashMap<>();
    row.forEach(
        (column, cell) -> {
          if (cell.matches("-?\\d[-\\d.E]*")) {
            all.put(column, Double.valueOf(cell));
          }
        });
    Stream.of(renamed)
        .map(pair -> pair.split("="))
        .forEach(pair -> all.put(pair[1], Fits.number(row, pair[0])));
    return all;
  }

  private static Map<String, Double> inLogs(Map<String, String> fit) {
    Map<String, Double> all = figures(fit, "log_scale_se=se_mu", "log_likelihood=loglik");
    all.put("mu", Math.log(all.get("scale")));
    all.put("sigma", 1 / all.get("shape"));
    all.put("se_log_sigma", all.getOrDefault("log_shape_se", 0.0));
    return all;
  }

  private static Map<String, String> fitOf(Results results, String cohort, String family)
      throws IOException {
    return results
        .where("fits", "cohort", cohort, "form", family.equals("weibull") ? "2p" : family)
        .get(0);
  }

  /** The fit of a set, or of one of its cohorts. */
  private static Map<String, Double> weibull(String[] name, String options, String form)
      throws IOException {
    return figures(
        name.length == 1
            ? fitOf(fit(name[0], options), "all", form)
            : fitOf(fit(name[0], options + " --cohort=" + COHORTS.get(name[0])), name[1], form));
  }

  private static Map<String, String> lastUpTo(List<Map<String, String>> rows, String age) {
    return rows.stream()
        .filter(row -> Fits.number(row, "age") <= Double.parseDouble(age))
        .reduce((first, last) -> last)
        .orElseThrow();
  }

  @Test
  void eachDistribution() throws IOException {
    assertBlock("dist", name -> inLogs(fitOf(fit(name[0], "--distribution=best"), "all", name[1])));
    assertBlock("weibull", name -> weibull(name, "--distribution=best", "2p"));
    assertBlock("weibull_lr", name -> weibull(name, "--bounds=likelihood", "2p"));
    assertBlock("weibull3", name -> weibull(name, "--bounds=likelihood", "3p"));
    assertBlock("weibull_bleed", name -> weibull(name, "--distribution=best", "2p"));
    assertThat(
        fit("genfan", "--distribution=best")
            .where("fits", "chosen", "1", "form", "exponential")
            .get(0)
            .get("note"),
        containsString("is close, as lognormal, loglogistic are"));
  }

  @Test
  void acceleratedTests() throws IOException {
    Map<String, String> conditions =
        Map.of(
            "arrhenius(temp)", "temp=130",
            "log(voltage)", "voltage=20",
            "temperature,voltage", "temperature=170,voltage=200",
            "arrhenius(temperature),log(voltage)", "temperature=150,voltage=150");
    assertBlock(
        "aft",
        name -> {
          String[] model = name[0].split(" ~ ");
          String terms = model[1].replace(" + ", ",").replace("ln(", "log(");
          Results results =
              fit(
                  model[0],
                  "--covariates="
                      + terms
                      + " --at="
                      + conditions.get(terms)
                      + " --distribution="
                      + name[1]);
          Map<String, Double> all = inLogs(results.where("fits", "chosen", "1").get(0));
          List<String> names = List.of(("(intercept)," + terms).split(","));
          for (int i = 0; i < names.size(); i++) {
            Map<String, String> term = results.where("coefficients", "term", names.get(i)).get(0);
            all.put("b" + i, Fits.number(term, "estimate"));
            all.put("se_b" + i, Fits.number(term, "se"));
            all.put("lr_chisq", Fits.number(term, "lr_chi_square"));
          }
          all.put(
              "sigma",
              Fits.number(results.where("coefficients", "term", "sigma").get(0), "estimate"));
          all.put("median", Fits.number(results.where("b_lives", "percent", "50.0").get(0), "age"));
          assertThat(
              results.summary().get("notes").toString().contains("outside the data"),
              is(!terms.equals("temperature,voltage")));
          return all;
        });
  }

  @Test
  void competingModes() throws IOException {
    String modes = "--mode=mode --plannedCost=1 --failureCost=10";
    assertBlock("modes", name -> figures(fitOf(fit(name[0], modes), "all/" + name[1], "2p")));
    assertBlock(
        "modes_lognormal",
        name ->
            inLogs(
                fitOf(
                    fit(name[0], "--mode=mode --distribution=lognormal"),
                    "all/" + name[1],
                    name[2])));
    assertBlock(
        "cif",
        name ->
            figures(lastUpTo(fit(name[0], modes).where("incidence", "mode", name[2]), name[1])));
    assertBlock(
        "modes_system",
        name -> {
          Results results = fit(name[0], modes);
          Map<String, Double> all = figures(fitOf(results, "all", "modes"));
          all.putAll(
              figures(
                  results.table("watchlist").get(0),
                  "age=at",
                  "horizon=within",
                  "p_horizon=p_next"));
          all.putAll(figures(results.table("policy").get(0), "age=replace_at"));
          return all;
        });
  }

  @Test
  void repairs() throws IOException {
    assertBlock(
        "mcf_valveseat", name -> figures(lastUpTo(fit("valveseat", "").table("repairs"), name[0])));
    assertBlock(
        "mcf_braking",
        name -> figures(lastUpTo(fit("braking", "").where("repairs", "cohort", name[0]), name[1])));
    assertBlock(
        "nhpp",
        name -> {
          String cohort = name.length == 1 ? "all" : name[1];
          Map<String, Double> all =
              figures(
                  fitOf(fit(name[0], ""), cohort, "power-law"),
                  "shape=beta",
                  "scale=eta",
                  "log_shape_se=se_log_beta",
                  "log_scale_se=se_log_eta",
                  "log_likelihood=loglik");
          all.putAll(
              figures(
                  fit(name[0], "").where("trend_tests", "cohort", cohort).get(0),
                  "assets=systems",
                  "mtbf=mtbf_hpp",
                  "constant_log_likelihood=loglik_hpp"));
          return all;
        });
  }

  @Test
  void cohortsAreCompared() throws IOException {
    assertBlock(
        "logrank",
        name -> {
          String[] words = name[0].split(" ");
          boolean isPair = words[2].equals("against");
          String column = isPair ? COHORTS.get(words[0]) : words[2];
          String some =
              isPair
                  ? " --where=%s>=%s --where=%1$s<=%s".formatted(column, words[1], words[3])
                  : "";
          Results apart = fit(words[0], "--form=2p --cohort=" + column + some);
          Map<String, Double> all =
              figures(
                  apart.table("comparisons").get(0),
                  "chi_square=chisq",
                  "observed=first_observed",
                  "expected=first_expected");
          double together =
              Fits.number(fitOf(fit(words[0], "--form=2p" + some), "all", "2p"), "log_likelihood");
          all.put(
              "weibull_lr",
              2
                  * (apart.where("fits", "chosen", "1").stream()
                          .mapToDouble(fit -> Fits.number(fit, "log_likelihood"))
                          .sum()
                      - together));
          return all;
        });
  }

  @Test
  void aLimitedPopulation() throws IOException {
    assertBlock(
        "lfp",
        name -> {
          Map<String, Double> all = new HashMap<>();
          for (String horizon : List.of("137", "8760")) {
            Results results = fit("lfp1370", "--distribution=" + name[0] + " --horizon=" + horizon);
            Map<String, String> fit = fitOf(results, "all", "defective-" + name[0]);
            all.putAll(inLogs(fit));
            all.putAll(
                figures(
                    fit,
                    "share=p",
                    "share_low=p_low",
                    "share_high=p_high",
                    "scale=exp_mu",
                    "shape=one_over_sigma"));
            all.put("next_" + horizon, Fits.number(results.table("spares").get(0), "expected"));
          }
          return all;
        });
  }

  @Test
  void withoutFailuresOrAModel() throws IOException {
    assertBlock(
        "weibayes",
        name -> figures(fitOf(fit("imotor", "--where=temp=150 --shape=" + name[0]), "all", "2p")));
    assertBlock(
        "km_genfan",
        name -> figures(lastUpTo(fit("genfan", "--distribution=best").table("survival"), name[0])));
    assertBlock(
        "turnbull",
        name -> figures(lastUpTo(fit(name[0], "--distribution=best").table("survival"), name[1])));
  }
}
