// Motif's convenience creators. Each leaves its widget unmanaged.
#include "creation.h"

#include "../motif_headers.h"

namespace motif {
namespace {

#define VARIANT(name, class, what) creator<XmCreate##name, &xm##class##WidgetClass>("XmCreate" #name, "create " what)
#define WRAPPED(name, class, wrapper, what) \
  creator<XmCreate##name, &xm##class##WidgetClass, &xm##wrapper##WidgetClass>("XmCreate" #name, "create " what)
#define WIDGET(name) VARIANT(name, name, "an Xm" #name)
#define GADGET(name) \
  creator<XmCreate##name##Gadget, &xm##name##GadgetClass>("XmCreate" #name "Gadget", "create an Xm" #name "Gadget")
#define DIALOG(name, class) WRAPPED(name##Dialog, class, DialogShell, "an Xm" #class " in a dialog shell")

constexpr Command kCommands[] = {
    WIDGET(ArrowButton),
    WIDGET(BulletinBoard),
    WIDGET(ButtonBox),
    WIDGET(CascadeButton),
    WIDGET(ColorSelector),
    WIDGET(Column),
    WIDGET(ComboBox),
    WIDGET(Command),
    WIDGET(Container),
    WIDGET(DataField),
    WIDGET(DialogShell),
    WIDGET(DrawingArea),
    WIDGET(DrawnButton),
    WIDGET(DropDown),
    WIDGET(FileSelectionBox),
    WIDGET(FontSelector),
    WIDGET(Form),
    WIDGET(Frame),
    WIDGET(IconBox),
    WIDGET(IconButton),
    WIDGET(Label),
    WIDGET(List),
    WIDGET(MainWindow),
    WIDGET(MenuShell),
    WIDGET(MessageBox),
    WIDGET(MultiList),
    WIDGET(Notebook),
    WIDGET(Outline),
    WIDGET(Paned),
    WIDGET(PanedWindow),
    WIDGET(PushButton),
    WIDGET(RowColumn),
    WIDGET(Scale),
    WIDGET(ScrollBar),
    WIDGET(ScrolledWindow),
    WIDGET(SelectionBox),
    WIDGET(Separator),
    WIDGET(SimpleSpinBox),
    WIDGET(SpinBox),
    WIDGET(TabStack),
    WIDGET(Text),
    WIDGET(TextField),
    WIDGET(ToggleButton),
    WIDGET(Tree),
    GADGET(ArrowButton),
    GADGET(CascadeButton),
    GADGET(Icon),
    GADGET(Label),
    GADGET(PushButton),
    GADGET(Separator),
    GADGET(ToggleButton),
    DIALOG(BulletinBoard, BulletinBoard),
    DIALOG(Command, Command),
    DIALOG(Error, MessageBox),
    DIALOG(FileSelection, FileSelectionBox),
    DIALOG(Form, Form),
    DIALOG(Information, MessageBox),
    DIALOG(Message, MessageBox),
    DIALOG(Prompt, SelectionBox),
    DIALOG(Question, MessageBox),
    DIALOG(Selection, SelectionBox),
    DIALOG(Template, MessageBox),
    DIALOG(Warning, MessageBox),
    DIALOG(Working, MessageBox),
    VARIANT(DropDownComboBox, ComboBox, "an editable field with a list that drops down"),
    VARIANT(DropDownList, ComboBox, "a read-only field with a list that drops down"),
    VARIANT(MenuBar, RowColumn, "a menu bar"),
    VARIANT(OptionMenu, RowColumn, "an option menu"),
    VARIANT(RadioBox, RowColumn, "a box in which one toggle at a time is set"),
    VARIANT(WorkArea, RowColumn, "a plain row-column"),
    WRAPPED(PopupMenu, RowColumn, MenuShell, "a pop-up menu"),
    WRAPPED(PulldownMenu, RowColumn, MenuShell, "a pull-down menu"),
    WRAPPED(ScrolledList, List, ScrolledWindow, "an XmList in a scrolled window"),
    WRAPPED(ScrolledText, Text, ScrolledWindow, "an XmText in a scrolled window"),
};

}  // namespace

extern const CommandGroup kCreationCommands = {"Motif's creators", kCommands};

}  // namespace motif
