package dev.wearline.transforms.life;

import static java.util.Objects.requireNonNull;

import dev.wearline.transforms.opinion.Opinion;
import dev.wearline.transforms.opinion.Testimony;
import dev.wearline.transforms.opinion.Witness;
import dev.wearline.transforms.table.Row;
import dev.wearline.transforms.view.Values;
import java.time.Instant;
import java.util.List;
import java.util.Objects;

/** What the tables of {@code life} say of each life, for a fleet file's table {@code assets}. */
final class LifeOpinions {
  static final Testimony TESTIMONY =
      Testimony.of(
          Testimony.Basis.AGE,
          List.of(
              Witness.ofReadings(
                  LifeTables.FORECASTS.name(), "state", Objects::nonNull, LifeOpinions::forecast),
              new Witness(
                  LifeTables.WATCHLIST.name(),
                  "ts",
                  "final",
                  "asset",
                  Objects::nonNull,
                  LifeOpinions::listed),
              new Witness(
                  LifeTables.LIVES.name(),
                  "since",
                  "life",
                  "life",
                  number -> number instanceof Long life && life > 1,
                  row -> at(Opinion.Sort.RENEWAL, row, "since", 0))));

  private LifeOpinions() {}

  private static Opinion forecast(Row row) {
    Opinion opinion = Opinion.of(Opinion.Sort.ESTIMATE, row);
    String state = Values.text(row, "state");
    return state.equals("FAILED") ? opinion : withNumbers(opinion, row, state.equals("WARNING"));
  }

  private static Opinion listed(Row row) {
    return withNumbers(at(Opinion.Sort.LISTED, row, "ts", row.isProvisional() ? 0 : 1), row, false);
  }

  private static Opinion at(Opinion.Sort sort, Row row, String time, long position) {
    return Opinion.at(
        sort, Values.text(row, "asset"), (Instant) requireNonNull(row.get(time)), position);
  }

  private static Opinion withNumbers(Opinion opinion, Row row, boolean alarms) {
    return opinion
        .scoring(Opinion.number(row, "p_failed"), "")
        .estimating(Opinion.number(row, "p_horizon"), Opinion.number(row, "rul"), alarms);
  }
}
