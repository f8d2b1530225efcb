package dev.wearline.transforms.fleet;

import dev.wearline.models.binary.Packer;
import dev.wearline.models.binary.Unpacker;
import dev.wearline.transforms.fleet.FleetTables.Fact;
import dev.wearline.transforms.log.LogEntry;
import dev.wearline.transforms.log.LogOperator;
import dev.wearline.transforms.order.Flow;
import dev.wearline.transforms.order.Outbox;
import dev.wearline.transforms.reading.AssetOperator;
import dev.wearline.transforms.reading.AssetStates;
import dev.wearline.transforms.reading.Reading;
import dev.wearline.transforms.reading.ReadingBlock;
import dev.wearline.transforms.table.Row;
import dev.wearline.transforms.time.Micros;
import java.util.ArrayList;
import java.util.List;

/** Tells the driver when each asset was read, and what befell it. */
final class FactsOperator extends AssetOperator<FactsOperator.Sighting, Flow.Nothing>
    implements LogOperator<ReadingBlock, Flow.Nothing> {
  /** The assets with readings that the driver has not been told of. */
  private final List<Sighting> untold = new ArrayList<>();

  /** An asset's readings so far. */
  static final class Sighting extends AssetStates.State {
    private final String asset;
    private final long first;
    private long last = Long.MIN_VALUE;
    private long readings;
    private String cohort = "";
    private String group = "";
    private boolean isUntold;

    private Sighting(String asset, long first) {
      this.asset = asset;
      this.first = first;
    }

    private void pack(Packer out) {
      out.putString(asset).putLong(first).putLong(last).putLong(readings);
      out.putString(cohort).putString(group).putBoolean(isUntold);
    }

    private static Sighting unpack(Unpacker in) {
      Sighting sighting = new Sighting(in.getString(), in.getLong());
      sighting.last = in.getLong();
      sighting.readings = in.getLong();
      sighting.cohort = in.getString();
      sighting.group = in.getString();
      sighting.isUntold = in.getBoolean();
      return sighting;
    }
  }

  record Factory(long forgetAfter) implements LogOperator.Factory<ReadingBlock, Flow.Nothing> {
    @Override
    public FactsOperator start() {
      return new FactsOperator(forgetAfter);
    }

    @Override
    public int version() {
      return VERSION;
    }

    @Override
    public FactsOperator unpack(Unpacker in, int version) {
      FactsOperator operator = start();
      operator.restoreWaiting(in, version);
      operator.assets.restore(in, Sighting::unpack);
      operator.assets.all().values().stream()
          .filter(each -> each.isUntold)
          .forEach(operator.untold::add);
      return operator;
    }
  }

  private FactsOperator(long forgetAfter) {
    super(forgetAfter);
  }

  @Override
  protected void take(Reading reading, Outbox<Flow.Nothing> out) {
    Sighting seen =
        assets.of(
            reading,
            first -> new Sighting(first.asset(), first.time()),
            (asset, forgotten) -> forget(asset, forgotten, out));
    seen.readings++;
    if (reading.time() >= seen.last) {
      seen.last = reading.time();
      seen.cohort = reading.cohort();
      seen.group = reading.group();
    }
    if (!seen.isUntold) {
      seen.isUntold = true;
      untold.add(seen);
    }
    if (reading.failed()) {
      out.row(fact(reading.asset(), Fact.MARK, reading.time(), "", ""));
    }
  }

  @Override
  public void takeEntries(long time, List<LogEntry> entries, Outbox<Flow.Nothing> out) {
    for (LogEntry entry : entries) {
      if (entry instanceof LogEntry.Event event) {
        out.row(
            Row.of(
                FleetTables.FACTS,
                event.asset(),
                event.kind().name(),
                Micros.toInstant(event.time()),
                event.component(),
                event.mergeWithin(),
                event.cohort(),
                ""));
      } else if (entry instanceof LogEntry.Registration row) {
        out.row(fact(row.asset(), Fact.REGISTRATION, row.installed(), row.cohort(), row.group()));
        if (row.retired() != LogEntry.NO_TIME) {
          out.row(fact(row.asset(), Fact.PLANNED_END, row.retired(), "", ""));
        }
      } else if (entry instanceof LogEntry.Activity activity) {
        out.row(fact("", Fact.ACTIVITY, activity.time(), "", ""));
      }
    }
  }

  private static Row fact(String asset, Fact kind, long time, String cohort, String group) {
    return Row.of(
        FleetTables.FACTS,
        asset,
        kind.name(),
        time == LogEntry.NO_TIME ? null : Micros.toInstant(time),
        "",
        0,
        cohort,
        group);
  }

  @Override
  protected void forget(String asset, Sighting seen, Outbox<Flow.Nothing> out) {
    tell(seen, out);
  }

  @Override
  protected void catchUp(long fleetTime, Outbox<Flow.Nothing> out) {
    report(fleetTime, out);
  }

  @Override
  protected void report(long time, Outbox<Flow.Nothing> out) {
    untold.forEach(seen -> tell(seen, out));
    untold.clear();
  }

  @Override
  public void finish(Outbox<Flow.Nothing> out) {
    super.finish(out);
    report(AT_THE_END, out);
  }

  private static void tell(Sighting seen, Outbox<Flow.Nothing> out) {
    if (seen.isUntold) {
      seen.isUntold = false;
      out.row(
          Row.of(
              FleetTables.SIGHTINGS,
              seen.asset,
              Micros.toInstant(seen.first),
              Micros.toInstant(seen.last),
              seen.readings - 1,
              seen.cohort,
              seen.group));
    }
  }

  @Override
  public void pack(Packer out) {
    packWaiting(out);
    assets.pack(out, Sighting::pack);
  }
}
