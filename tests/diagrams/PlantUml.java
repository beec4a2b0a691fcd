import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import net.sourceforge.plantuml.SourceStringReader;
import net.sourceforge.plantuml.cucadiagram.Display;
import net.sourceforge.plantuml.cucadiagram.IEntity;
import net.sourceforge.plantuml.cucadiagram.IGroup;
import net.sourceforge.plantuml.cucadiagram.LeafType;
import net.sourceforge.plantuml.cucadiagram.Link;
import net.sourceforge.plantuml.statediagram.StateDiagram;

/** Prints what PlantUML finds in each file that is named, as one line of JSON a file. */
public class PlantUml {
  public static void main(String[] paths) throws Exception {
    for (String path : paths) {
      var blocks = new SourceStringReader(Files.readString(Path.of(path))).getBlocks();
      if (!blocks.isEmpty() && blocks.get(0).getDiagram() instanceof StateDiagram diagram) {
        System.out.println(describe(diagram));
      } else {
        System.out.println("{\"error\":\"no state diagram\"}");
      }
    }
  }

  static String describe(StateDiagram diagram) {
    List<IEntity> entities = new ArrayList<>(diagram.getGroups(false));
    entities.addAll(diagram.getLeafsvalues());
    String states = entities.stream()
        .filter(entity -> !isNote(entity))
        .map(PlantUml::describe)
        .collect(Collectors.joining(","));
    String arrows = diagram.getLinks().stream()
        .filter(link -> !link.isHidden() && !isNote(link.getEntity1()) && !isNote(link.getEntity2()))
        .map(PlantUml::describe)
        .collect(Collectors.joining(","));
    return "{\"states\":[%s],\"arrows\":[%s]}".formatted(states, arrows);
  }

  static String describe(IEntity entity) {
    Object shape = entity.isGroup() ? ((IGroup) entity).getGroupType() : entity.getLeafType();
    return "{\"name\":%s,\"parent\":%s,\"shape\":\"%s\"}"
        .formatted(name(entity), name(entity.getParentContainer()), shape);
  }

  /** An arrow that points up or left is stored the other way round, for the layout's sake. */
  static String describe(Link stored) {
    Link link = stored.isInverted() ? stored.getInv() : stored;
    String label = Display.isNull(link.getLabel()) ? "" : String.join("\n", link.getLabel());
    return "{\"source\":%s,\"target\":%s,\"label\":%s}"
        .formatted(name(link.getEntity1()), name(link.getEntity2()), quote(label));
  }

  static boolean isNote(IEntity entity) {
    return !entity.isGroup() && entity.getLeafType() == LeafType.NOTE;
  }

  static String name(IEntity entity) {
    boolean isRoot = entity.getClass().getSimpleName().equals("GroupRoot");
    return isRoot ? "null" : quote(entity.getCodeGetName());
  }

  static String quote(String text) {
    return text.chars()
        .mapToObj(unit -> unit < ' ' || unit > '~' || unit == '"' || unit == '\\'
            ? "\\u%04x".formatted(unit)
            : Character.toString(unit))
        .collect(Collectors.joining("", "\"", "\""));
  }
}
