package dev.wearline.serve.digest;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.allOf;
import static org.hamcrest.Matchers.both;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.hasItem;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.lessThan;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.wearline.transforms.anomaly.AnomalyTables;
import dev.wearline.transforms.life.LifeTables;
import dev.wearline.transforms.table.Alerts;
import dev.wearline.transforms.table.Row;
import dev.wearline.transforms.view.Thinned;
import dev.wearline.transforms.view.Values;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class DigestTest {
  private static Row flag(String asset, int position, double value, boolean flagged) {
    return Row.of(
        AnomalyTables.FLAGS,
        Instant.ofEpochSecond(position),
        asset,
        "x",
        position,
        value,
        value,
        flagged,
        null,
        position);
  }

  private static void offer(Digest digest, Row row) {
    if (digest.wants(row.table(), (String) row.get("asset"))) {
      digest.accept(row);
    }
  }

  private static JsonNode json(Digest digest) {
    return new ObjectMapper().valueToTree(digest.toJson("run", alert -> false));
  }

  @Property(seed = "41", tries = 20)
  void thinningKeepsTheExtremesWhateverTheOrderAndRepeats(@ForAll long seed) {
    Random random = new Random(seed);
    int spike = random.nextInt(3000);
    List<Row> rows =
        new ArrayList<>(
            IntStream.range(0, 3000)
                .mapToObj(i -> flag("a", i, i == spike ? 50 : random.nextGaussian(), false))
                .toList());
    Thinned inOrder = new Thinned("position", List.of(Values.by("value")));
    rows.forEach(row -> inOrder.add(row, 40));
    rows.addAll(rows.subList(0, 500));
    Collections.shuffle(rows, random);
    Thinned shuffled = new Thinned("position", List.of(Values.by("value")));
    rows.forEach(row -> shuffled.add(row, 40));
    assertThat(inOrder.rows(), hasItem(flag("a", spike, 50, false)));
    assertThat(inOrder.rows().size(), both(greaterThan(19)).and(lessThan(41)));
    assertThat(shuffled.rows(), is(inOrder.rows()));
  }

  @Test
  void aLongRunStaysSmallAndSaysWhatItLeftOut() {
    Digest digest = new Digest();
    for (int i = 0; i < 200_000; i++) {
      String asset = "a" + i % 5000;
      if (i % 67 == 0) {
        offer(digest, Alerts.row(Instant.ofEpochSecond(i), asset, i, "spike", 6, "odd"));
      }
      offer(digest, flag(asset, i, i % 7, false));
      offer(digest, flag("steady", i, i == 123_456 ? 99 : 1, false));
    }
    JsonNode view = json(digest);
    assertThat(List.of(view.get("alerts").size(), view.get("series").size()), contains(1000, 100));
    assertThat(view.at("/series/0/asset"), is(view.at("/alerts/0/asset")));
    assertThat(
        view.get("leftOut").toString(),
        allOf(containsString("newest 1,000 alerts"), containsString("100 assets only")));
    assertThat(view.toString().length(), lessThan(1_000_000));
  }

  @Test
  void aRepairedAssetsNewAlertIsNotMarkedFailed() {
    Digest digest = new Digest();
    offer(digest, Alerts.row(Instant.ofEpochSecond(8), "a", 8, "life", 0.8, "first life"));
    offer(
        digest,
        Row.of(
            LifeTables.LIVES,
            "a",
            "all",
            0.0,
            10.0,
            true,
            Instant.EPOCH,
            1,
            Instant.ofEpochSecond(10)));
    offer(digest, Alerts.row(Instant.ofEpochSecond(19), "a", 19, "life", 0.8, "second life"));

    assertThat(json(digest).get("alerts").findValuesAsText("failed"), contains("false", "true"));
  }
}
