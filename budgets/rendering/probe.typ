// Compiles only if every one of the characters can be printed.
#import "style.typ": text-fonts
#set text(font: text-fonts)
#json(bytes(sys.inputs.characters)).map(text).join(parbreak())
