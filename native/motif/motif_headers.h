// The public header of every Motif widget.
#pragma once
#include <Xm/ButtonBox.h>
#include <Xm/ColorS.h>
#include <Xm/Column.h>
#include <Xm/DataF.h>
#include <Xm/DropDown.h>
#include <Xm/FontS.h>
#include <Xm/IconBox.h>
#include <Xm/IconButton.h>
#include <Xm/MultiList.h>
#include <Xm/Outline.h>
#include <Xm/Paned.h>
#include <Xm/SSpinB.h>
#include <Xm/TabStack.h>
#include <Xm/Tree.h>
#include <Xm/XmAll.h>
