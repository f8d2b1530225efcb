package dev.wearline.transforms.clock;

import dev.wearline.transforms.reading.Reading;
import dev.wearline.transforms.reading.SourceElement;
import org.apache.beam.sdk.coders.BooleanCoder;
import org.apache.beam.sdk.coders.ByteArrayCoder;
import org.apache.beam.sdk.state.BagState;
import org.apache.beam.sdk.state.StateSpec;
import org.apache.beam.sdk.state.StateSpecs;
import org.apache.beam.sdk.state.TimeDomain;
import org.apache.beam.sdk.state.Timer;
import org.apache.beam.sdk.state.TimerSpec;
import org.apache.beam.sdk.state.TimerSpecs;
import org.apache.beam.sdk.state.ValueState;
import org.apache.beam.sdk.transforms.DoFn;
import org.apache.beam.sdk.values.KV;

/**
 * Gathers a stream's readings, and hands them to a {@link StreamIntake} a few times a second.
 *
 * <p>Beam wants each state and timer to be declared by the class that uses it. So the two kinds of
 * this function repeat those declarations.
 */
abstract class KeepTimeFn extends DoFn<KV<Integer, Reading>, SourceElement> {
  private static final long serialVersionUID = 1;
  private static final String WAITING = "waiting";
  private static final String SAVED = "saved";
  private static final String ARMED = "armed";
  private static final String TICK = "tick";

  private static final org.joda.time.Duration TICK_EVERY = org.joda.time.Duration.millis(200);

  private final ClockRules rules;
  private final int lanes;

  KeepTimeFn(ClockRules rules, int lanes) {
    this.rules = rules;
    this.lanes = lanes;
  }

  /** Setting a timer again would put it off, so that is done only if none is set. */
  final void gather(
      Reading reading, BagState<Reading> waiting, ValueState<Boolean> armed, Timer tick) {
    waiting.add(reading);
    if (armed.read() == null) {
      armed.write(true);
      tick.offset(TICK_EVERY).setRelative();
    }
  }

  final void handOn(
      OnTimerContext context,
      BagState<Reading> waiting,
      ValueState<byte[]> saved,
      ValueState<Boolean> armed,
      Timer tick) {
    StreamIntake intake = new StreamIntake(rules, lanes, saved.read(), context::output);
    long now = context.fireTimestamp().getMillis() * 1000;
    intake.handOn(waiting.read(), now);
    waiting.clear();
    saved.write(intake.toBytes());
    if (intake.isWaiting(now)) {
      tick.offset(TICK_EVERY).setRelative();
    } else {
      armed.clear();
    }
  }

  final void end(
      BagState<Reading> waiting, ValueState<byte[]> saved, OutputReceiver<SourceElement> out) {
    new StreamIntake(rules, lanes, saved.read(), out::output).end(waiting.read());
  }

  /** For a stream without an end. */
  @SuppressWarnings("unused") // Beam reads the fields.
  static final class Forever extends KeepTimeFn {
    private static final long serialVersionUID = 1;

    @StateId(WAITING)
    private final StateSpec<BagState<Reading>> waitingSpec = StateSpecs.bag(Reading.CODER);

    @StateId(SAVED)
    private final StateSpec<ValueState<byte[]>> savedSpec = StateSpecs.value(ByteArrayCoder.of());

    @StateId(ARMED)
    private final StateSpec<ValueState<Boolean>> armedSpec = StateSpecs.value(BooleanCoder.of());

    @TimerId(TICK)
    private final TimerSpec tickSpec = TimerSpecs.timer(TimeDomain.PROCESSING_TIME);

    Forever(ClockRules rules, int lanes) {
      super(rules, lanes);
    }

    @ProcessElement
    public void process(
        @Element KV<Integer, Reading> element,
        @StateId(WAITING) BagState<Reading> waiting,
        @StateId(ARMED) ValueState<Boolean> armed,
        @TimerId(TICK) Timer tick) {
      gather(element.getValue(), waiting, armed, tick);
    }

    @OnTimer(TICK)
    public void onTick(
        OnTimerContext context,
        @StateId(WAITING) BagState<Reading> waiting,
        @StateId(SAVED) ValueState<byte[]> saved,
        @StateId(ARMED) ValueState<Boolean> armed,
        @TimerId(TICK) Timer tick) {
      handOn(context, waiting, saved, armed, tick);
    }
  }

  /** For a stream that may end. */
  @SuppressWarnings("unused") // Beam reads the fields.
  static final class UntilTheEnd extends KeepTimeFn {
    private static final long serialVersionUID = 1;

    @StateId(WAITING)
    private final StateSpec<BagState<Reading>> waitingSpec = StateSpecs.bag(Reading.CODER);

    @StateId(SAVED)
    private final StateSpec<ValueState<byte[]>> savedSpec = StateSpecs.value(ByteArrayCoder.of());

    @StateId(ARMED)
    private final StateSpec<ValueState<Boolean>> armedSpec = StateSpecs.value(BooleanCoder.of());

    @TimerId(TICK)
    private final TimerSpec tickSpec = TimerSpecs.timer(TimeDomain.PROCESSING_TIME);

    UntilTheEnd(ClockRules rules, int lanes) {
      super(rules, lanes);
    }

    @ProcessElement
    public void process(
        @Element KV<Integer, Reading> element,
        @StateId(WAITING) BagState<Reading> waiting,
        @StateId(ARMED) ValueState<Boolean> armed,
        @TimerId(TICK) Timer tick) {
      gather(element.getValue(), waiting, armed, tick);
    }

    @OnTimer(TICK)
    public void onTick(
        OnTimerContext context,
        @StateId(WAITING) BagState<Reading> waiting,
        @StateId(SAVED) ValueState<byte[]> saved,
        @StateId(ARMED) ValueState<Boolean> armed,
        @TimerId(TICK) Timer tick) {
      handOn(context, waiting, saved, armed, tick);
    }

    @OnWindowExpiration
    public void onEnd(
        OutputReceiver<SourceElement> out,
        @StateId(WAITING) BagState<Reading> waiting,
        @StateId(SAVED) ValueState<byte[]> saved) {
      end(waiting, saved, out);
    }
  }
}
