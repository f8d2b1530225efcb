package dev.wearline.fleet;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.empty;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.not;

import dev.wearline.transforms.decode.ReadOptions;
import dev.wearline.transforms.files.FilePlan;
import dev.wearline.transforms.formats.TableFiles;
import dev.wearline.transforms.table.Counts;
import dev.wearline.transforms.table.RowBuffer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReadingGuessTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "tagpath,intvalue,floatvalue,dataintegrity,t_stamp~p/A/vib,,2.0,192,1710460800000~p/A/rpm,1480,,192,1710460800000"
            + "|{time=[t_stamp], tag=[tagpath], value=[intvalue,floatvalue], tagPattern=[(?<asset>.+)/(?<measure>.+)], where=[dataintegrity=192]}",
        "Tag,Timestamp,Value~A.VIB.PV,2024-01-01,2~A.TEMP.PV,2024-01-01,60|{tag=[Tag], value=[Value], tagPattern=[(?<asset>.+)\\.(?<measure>.+\\..+)]}",
        "{'fields':{'v':2},'name':'p','tags':{'host':'g','id':'A'},'timestamp':1710460800}~{'fields':{'v':2},'name':'p','tags':{'host':'g','id':'B'},'timestamp':1710460800}|{asset=[tags.id], time=[timestamp]}",
        "Unit,Hours,Failed~A,10,~B,20,X|{asset=[Unit], age=[Hours], failure=[Failed], failureValues=[X]}",
        "pump,time,RECORD,vib~A,15-Mar-24 00:00:00,1,2|{asset=[pump], time=[time], timeFormat=[d-MMM-yy H:mm:ss], measures=[vib]}",
        "Date,Time,Pump,vib~45366,0.25,A,2|{asset=[Pump], time=[Date,Time]}",
        "{'pump':'A','at':'2024-01-01','vib':2,'__deleted':'false'}|{asset=[pump], time=[at], measures=[vib], where=[__deleted!=true]}",
        "time,a,a quality,b,b quality~2024-01-01,1,Good,2,Bad|{time=[time]}"
      })
  void proposes(String lines, String options) throws IOException {
    Path file = Files.writeString(folder.resolve("f"), lines.replace('~', '\n').replace('\'', '"'));
    ReadOptions none = ReadOptions.defaults();
    ReadingGuess guess =
        new ReadingGuess(
            TableFiles.openAll(List.of(file.toString()), none.formatHints(), note -> {}).get(0),
            Optional.empty(),
            none);
    assertThat(guess.options().toString(), is(options));
    assertThat(
        FilePlan.of(List.of(file.toString()), guess.readOptions())
            .rows()
            .readAll(new RowBuffer(new Counts(), block -> {})),
        is(not(empty())));
  }
}
