import { comparisonKey } from '../clean.ts'
import { words } from '../patterns.ts'

/** Common given names, without accents. An unlisted name is still found if markup or a credit identifies it. */
const GIVEN_NAMES = `aaron abby abdul abhishek abigail achim ada adam adele aditi aditya adrian adriana adrien agata
  agathe agnes agnieszka agustin ahmad ahmed ahmet aidan ailsa aisha ajay akash alain alan albert alberto alejandra
  alejandro aleksander aleksandr aleksandra alena alessandra alessandro alex alexander alexandra alexandre alexandru
  alexei alexis alfonso alfred alfredo ali alice alicia alina alison allan allen allison alok alvaro alyssa amanda
  amelia amelie amina amir amira amit amy ana anastasia anders andi andras andre andrea andreas andrei andres andrew
  andrey andrii andriy andrzej andy angela angelika angelo angie anil anita anja anjali anke ankit ann anna anne
  annette annie annika anouk anthony antje antoine anton antonella antonia antonin antonio arash ariana ariel arjan
  arjun armin arnaud arne arnold artem arthur artur arturo arun ashley ashok astrid attila audrey aurelie axel aylin
  ayse balazs barbara barbora barry bart bartosz bastian beata beate beatrice beatriz becky behnam belen ben benedikt
  benjamin benoit bernard bernd bernhard bert bertrand beth bethany bettina betty bianca bill birgit bjorn blake bob
  bobby bonnie boris brad bradley brandon brenda brendan brent brett brian bridget brigitte britta brittany brooke
  bruce bruno bryan bryce budi burak caitlin caleb callum cameron camila camilla camille candice carina carl carla
  carlo carlos carly carmen carol carola carole carolin carolina caroline carolyn carrie carsten casey cassandra
  cassidy cassie catherine cathy cecile cecilia cedric celia celine cem cesar chad chantal charles charlie charlotte
  cheryl chiara chloe chris christa christian christiane christina christine christoph christophe christopher cindy
  claire clara clare claude claudia claudio clemens clement cody colin colleen connie connor conor constanze cora
  corey corinna corinne cornelia courtney craig cristian cristina csaba curtis cynthia cyril dagmar damian damien dan
  dana daniel daniela daniele danielle danny daria dario dariusz darren dave david davide dawid dean debbie deborah
  debra deepak deepika denis denise deniz dennis derek detlef devin dewi diana diane didier diego dieter dietmar
  dimitri dina dirk divya dmitri dmitry dmytro dominic dominik dominika dominique don donald donna doris dorota
  dorothea dorothy doug douglas drew duncan dustin dylan ed eddie edgar edith edoardo eduard eduardo edward edwin
  eileen ekaterina elaine eleanor elena eleonora eli elias elif elisa elisabeth elise eliza elizabeth elke ella ellen
  ellie elliot elodie elsa elvira emanuele emil emilia emilie emilio emily emma emmanuel emre enrico enrique eric
  erica erich erik erika erin ernesto ernst erwin esra esteban esther eszter ethan etienne eugene eva evan evelyn
  evgeny ewa fabian fabien fabio fabrice fabrizio farah farhad fatih fatima fatma federica federico felicia felipe
  felix femke ferenc fernanda fernando filip filippo finn fiona flavia florian floris frances francesca francesco
  francis francisco franck franco francois francoise frank franz franziska frauke fred freddie frederic frederick
  frederik fredrik freya friedrich fritz gabi gabor gabriel gabriela gabriele gabriella gabrielle gail gareth garrett
  gary gaurav gavin gemma geoff geoffrey georg george georgina gerald geraldine gerard gerd gergely gerhard gerrit
  giacomo gianluca gianni gilles gillian gina giorgia giorgio giovanna giovanni gisela giulia giuseppe glen glenn
  gloria gonzalo gordon graeme graham greg gregor gregory greta grzegorz guido guilherme guillaume guillermo gunnar
  gunter gunther gustav gustavo gwen hailey hakan haley hamid hana hanna hannah hannes hans harald harriet harry
  hartmut hasan hassan hayley heather hector heidi heike heiko heinrich heinz helen helena helene helga helmut hendrik
  henning henri henrik henrique henry herbert hermann herve hilary hiroshi holger holly horst hossein howard hugh hugo
  huseyin hussein iain ian ibrahim ida ignacio igor ilaria ilka ilona ilya imke imogen imran ina ines inga inge ingo
  ingrid irena irene irina iris iryna isaac isabel isabell isabella isabelle ismail istvan iva ivan ivana ivo iwona
  izabela jacek jack jackie jacob jacqueline jacques jaime jake jakob jakub james jamie jan jana jane janet janice
  janina janine janos jared jaroslav jasmin jasmine jason jasper javier jay jean jeanne jeff jeffrey jelena jen jenna
  jennifer jenny jens jeremy jeroen jerome jerry jesper jess jesse jessica jill jillian jim jimmy jiri joachim joan
  joana joanna joanne joao joaquin jochen jodie joe joel joerg johan johann johanna johannes john johnny jolanta jon
  jonas jonathan joost jordi jorg jorge joris jose josef josep joseph josephine josh joshua joyce juan judith judy
  juergen julia julian juliana juliane julie julien juliet juliette julio julius jurgen justin justine justyna jutta
  kai kaitlyn kamil kamila kara karel karen karim karin karina karl karla karol karolina karoline karsten katarina
  katarzyna kate katerina kateryna katharina katharine katherine kathleen kathrin kathryn kathy katia katie katja
  katrin katrina katy kavita kayla keith kelly kelsey kemal ken kenji kenneth kerry kerstin kevin kieran kim kimberly
  kirill kirsten kirsty klara klaus koen konrad konstantin krista kristen kristian kristin kristina kristine krzysztof
  ksenia kurt kyle lara larissa larry lars laszlo laura laure lauren laurence laurent laurie lawrence lea leah leila
  lena lenka leo leon leonard leonardo leonie leslie leticia liam libby lidia lilian lily lina linda lindsay lindsey
  lionel lisa liz lizzie logan lois lorena lorenzo lori lorraine lothar lotte louis louisa louise luc luca lucas lucia
  luciana lucie lucy ludwig luigi luis luisa luiz lukas lukasz luke lutz lydia lyn lynn maarten maciej maddie
  madeleine madeline madison magda magdalena maggie magnus mahmoud maik maike maja maksim malcolm malgorzata malte
  mandy manfred manish manoj manon manuel manuela mara marc marcel marcelo marcin marco marcos marcus mareike marek
  maren margaret margit margot maria mariana marianne marie marija marilyn marina mario marion marisa marissa marius
  mariusz mark marko markus marlene marta martha martijn martin martina martine marvin mary maryam massimo mateo
  mateusz mathias mathieu mathilde matias matt matteo matthew matthias matthieu mattia maureen maurice mauricio
  maurizio mauro max maxim maxime maximilian maya meg megan meghan mehdi mehmet meike melanie melinda melissa meredith
  merve mia michael michaela michal michel michele michelle miguel mikael mike mikhail milena miranda miriam mirko
  miroslav mitch mitchell mohamed mohammad mohammed molly monica monika monique morgan moritz muhammad murat mustafa
  mykola nadia nadine nadja nancy naomi natalia natalie nataliya natasha nathalie nathan nathaniel neha neil nele
  nicholas nick nico nicola nicolas nicole niels nigel nikhil nikita nikki niklas nikola nikolai nikolaus nils nina
  noah noemi nora norbert nuria oksana olaf oleg oleksandr olena olga oliver olivia olivier omar omer ondrej oscar
  oskar otto owain owen ozge pablo paige paloma pam pamela paola paolo pascal patrice patricia patrick patrik patrizia
  paul paula paulina pauline paulo pavel pawel pedro peggy pete peter petr petra phil philip philipp philippe phillip
  phoebe pia pierre piet pieter pietro pilar piotr pooja pradeep prakash priya priyanka quentin rachael rachel radek
  rafael rafal rahul rainer raj rajesh rakesh ralf ralph ramon ramona randy raphael raquel raul ravi ray raymond
  rebecca rebekka regina reinhard remi renata renate rene renee reza ricardo riccardo richard rick rita rob robbie
  robert roberta roberto robin robyn rocio rodrigo roger rohan rohit roland rolf romain roman ron ronald ronny rory
  rosa rosie ross roy ruben rudiger rudolf rui rupert russell ruth ryan sabine sabrina sachin sadie sally salvatore
  sam samantha samir samira samuel sandeep sander sandra sandrine sandro sanjay sanne sara sarah sascha sasha saskia
  scott sean sebastian sebastien selin selina serena serge sergei sergey sergio serhii serkan seth shane shannon
  sharif sharon shaun shawn sheila shelby sheryl shirley shreya shweta sibylle siegfried sigrid silke silvia silvio
  simon simona simone siobhan siti sjoerd sneha sofia sonia sonja sophia sophie soren spencer stacey stacy stanislav
  stefan stefania stefanie stefano stefanos steffen steffi stella stephan stephane stephanie stephen steve steven
  stina stuart sue sumit sunil sunita suresh susan susana susanna susanne susie suzanne sven svenja svetlana sybille
  sylvain sylvia sylvie szymon tabea tadeusz takashi tamara tamas tammy tania tanja tanya tara tariq tatiana tatjana
  ted teresa tereza terry tess tessa tetiana thea theo theodore theresa therese thiago thibault thierry thijs thilo
  thomas thorsten tiago tiffany till tilman tilo tim timo timothy tina tobi tobias toby todd tom tomas tomaso tomasz
  tommaso tommy toni tony torben torsten tracey tracy travis trevor trish tristan troy tyler udo ulf uli ulla ulrich
  ulrike urs ursula uta ute uwe vaclav vadim valentin valentina valeria valerie valerio vanessa varun vasily veit vera
  verena veronica veronika veronique vicente vicki vicky victor victoria vijay vikram viktor vinay vincent vincenzo
  viola violetta virginie vishal vitaly vittorio vivek vivian vladimir vladislav vojtech volker volodymyr walter
  waltraud warren wayne wendy werner wesley whitney wiebke wilhelm will willem willi william wim winfried wojciech
  wolfgang wolfram wouter xavier yana yann yannick yasmin yolanda yulia yuliya yuri yusuf yusuke yves yvonne zach
  zachary zeynep zoe zoltan zsofia zsolt zuzana`

/** Vietnamese names start with the family name. These keep their accents, because without them they are other words. */
const VIETNAMESE_FAMILIES = words('Nguyễn Trần Lê Phạm Hoàng Huỳnh Vũ Võ Đặng Bùi Đỗ Ngô Dương')

let known: Set<string> | undefined

function isGivenName(word: string): boolean {
  known ??= new Set(words(GIVEN_NAMES))
  return known.has(comparisonKey(word)) || VIETNAMESE_FAMILIES.includes(word)
}

export const mentionsGivenName = (text: string): boolean => text.split(/[ -]/).some(isGivenName)

export const beginsWithGivenName = (text: string): boolean => isGivenName(text.split(/[ -]/, 1)[0] ?? '')
