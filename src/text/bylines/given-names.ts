import { comparable } from '../clean.ts'
import { words } from '../patterns.ts'
import { isFullName } from './names.ts'

/** Common given names, without accents. A name that is not here is still found wherever anything else marks it. */
const GIVEN_NAMES = `aaron abby abdul abhishek abigail achim ada adam aditi aditya adrian adriana agata agnes
  agnieszka ahmad ahmed ahmet aisha ajay akash alain alan albert alberto alejandra alejandro alessandra alessandro
  alex alexander alexandra alexandre alexei alexis ali alice alicia alina alison allison alvaro alyssa amanda amelia
  amelie amir amit amy ana anastasia anders andre andrea andreas andrei andres andrew andrzej andy angela angelika
  angie anil anita anja anjali anke ankit ann anna anne annette annie annika anthony antje antoine anton antonia
  antonio arjun armin arne arnaud arthur arun ashley astrid audrey axel ayse barbara barry bastian beate beatriz becky
  ben benedikt benjamin bernard bernd bernhard beth bethany bettina betty bianca bill birgit bjorn bob bonnie boris
  brad bradley brandon brenda brendan brett brian bridget brigitte britta brittany brooke bruce bruno bryan caitlin
  caleb cameron camila camille carl carla carlo carlos carly carmen carol carolin carolina caroline carolyn carrie
  carsten casey cassandra catherine cathy cecilia celine chad charles charlie charlotte cheryl chiara chloe chris
  christa christian christiane christina christine christoph christophe christopher cindy claire clara claude claudia
  cody colin colleen connor corey corinna cornelia courtney craig cristina curtis cynthia dagmar dan dana daniel
  daniela daniele danielle danny daria darren dave david davide dean debbie deborah debra deepak denis denise dennis
  derek detlef diana diane diego dieter dietmar dirk divya dmitry dominic dominik dominique don donald donna doris
  doug douglas drew dustin dylan ed eddie edith eduardo edward ekaterina elaine eleanor elena elias elisa elisabeth
  elise elizabeth elke ella ellen ellie elliot emilia emilie emily emma emmanuel emre enrique eric erica erik erika
  erin esther ethan eugene eva evan evelyn ewa fabian fabio fatima federico felipe felix fernando finn fiona florian
  frances francesca francesco francis francisco francois frank franz franziska fred frederic friedrich gabriel
  gabriela gabriele gabrielle gareth gary gaurav gavin gemma geoff georg george gerald gerd gerhard gina giorgio
  giovanni giulia giuseppe glenn gloria gordon graham greg gregor gregory guido guillaume gunter gustavo hailey haley
  hanna hannah hannes hans harald harry hassan hayley heather heidi heike heiko heinz helen helena helga helmut
  hendrik henning henrik henry herbert holger holly horst howard hugh hugo ian ibrahim igor ines inga ingo ingrid
  irene irina iris isaac isabel isabella isabelle ivan jack jackie jacob jacqueline jacques jake jakob jakub james
  jamie jan jana jane janet janina janine jared jasmin jasmine jason javier jay jean jeff jeffrey jen jenna jennifer
  jenny jens jeremy jerome jerry jess jesse jessica jill jim jimmy joachim joan joanna joanne joao jochen joe joel
  johan johann johanna johannes john johnny jon jonas jonathan jorg jorge jose josef joseph josh joshua joyce juan
  judith judy julia julian juliane julie julien juliette julius jurgen justin jutta kai kaitlyn kara karen karin
  karina karl karsten katarzyna kate katharina katherine kathleen kathrin kathryn kathy katie katja katrin kayla keith
  kelly kelsey ken kenneth kerry kerstin kevin kim kimberly kirsten klaus konrad konstantin kristen kristin kristina
  krzysztof kurt kyle lara larry lars laura lauren laurent laurie lawrence lea leah lena leo leon leonardo leonie
  leslie liam lily linda lindsay lindsey lisa liz logan lorenzo lori louis louise luca lucas lucia lucy luis luisa
  lukas luke lutz lydia lynn maciej madeleine madison magdalena maggie magnus maik maike malcolm malte manfred manish
  manuel manuela marc marcel marcin marco marcos marcus mareike marek maren margaret maria mariana marianne marie
  marina mario marion marisa marissa marius mark markus marlene marta martha martin martina marvin mary mathias
  mathieu matt matteo matthew matthias maureen maurice max maxime maximilian maya meg megan meghan mehmet melanie
  melissa meredith mia michael michaela michal michel michele michelle miguel mike mikhail miranda miriam mirko
  mitchell mohamed mohammad mohammed molly monica monika morgan moritz muhammad murat mustafa nadia nadine nadja nancy
  naomi natalia natalie natasha nathalie nathan neha neil nicholas nick nico nicola nicolas nicole niels nikhil nikita
  niklas nils nina noah nora norbert olaf olga oliver olivia olivier omar oscar otto owen pablo paige pam pamela paola
  paolo pascal patricia patrick paul paula pauline pawel pedro peggy pete peter petra phil philip philipp philippe
  phillip pia pierre pieter piotr pooja pradeep priya priyanka rachael rachel rafael rahul rainer raj rajesh ralf
  ralph ramona randy raphael raquel raul ravi ray raymond rebecca regina reinhard renate rene renee ricardo richard
  rick rita rob robert roberta roberto robin robyn rodrigo roger rohan rohit roland rolf roman ron ronald ross roy
  ruben rudiger rudolf russell ruth ryan sabine sabrina sachin sally sam samantha samuel sandeep sandra sanjay sara
  sarah sascha saskia scott sean sebastian sebastien sergey sergio seth shane shannon sharon shaun shawn sheila shelby
  shreya silke silvia simon simone sneha sofia sonia sonja sophia sophie spencer stacey stacy stefan stefanie stefano
  steffen stella stephan stephane stephanie stephen steve steven stuart sue sunil susan susanna susanne suzanne sven
  svenja svetlana sylvia tamara tanja tanya tara tatiana ted teresa terry tess tessa theo theresa thierry thomas
  thorsten tiffany till tim timo timothy tina tobias toby todd tom tomas tomasz tommy toni tony torsten tracy travis
  trevor tristan troy tyler udo ulrich ulrike ursula ute uwe valentin valentina valeria valerie vanessa varun vera
  verena veronica veronika vicky victor victoria vijay vikram viktor vincent vivek vivian vladimir volker walter
  warren wayne wendy werner wesley whitney will william wolfgang xavier yasmin yuri yusuf yves yvonne zach zachary zoe`

let known: Set<string> | undefined

function isGivenName(word: string): boolean {
  known ??= new Set(words(GIVEN_NAMES))
  return known.has(comparable(word))
}

export const mentionsGivenName = (text: string): boolean => text.split(/[ -]/).some(isGivenName)

/** Two capitalised words may be a topic or a firm. Where nothing but its place marks a name, it takes this proof. */
export function isPersonsName(text: string): boolean {
  return isGivenName(text.split(/[ -]/, 1)[0] ?? '') && isFullName(text) && !/['’]s\b/.test(text)
}
