#lang racket/base
;; Cases and classes of characters beyond ASCII.

(define (codes text) (map char->integer (string->list text)))

;; Mappings to several characters, title-case letters, and foldings that are not lower case.
(for ([char "ßẞİıſŉǰǄǅǆΐςµևẖᾀᾈᾳᾼᾷﬁﬄﬓᎠꭰაᲐK𐐀"])
  (writeln (list (for/list ([change (list char-upcase char-downcase char-foldcase)])
                   (char->integer (change char)))
                 (for/list ([change (list string-upcase string-downcase string-foldcase
                                          string-titlecase)])
                   (codes (change (string char)))))))

;; A sigma is final after a cased letter and before none, whatever marks lie between.
(map string-downcase '("ΑΣ" "Σ" "Α'Σ" "ΑΣ'Α" "ΑΣ1" "1Σ" "אΣ" "ΑΣא" "Α\u301Σ" "ΑΣ\u301Α" "ΑΣΣ"
                       "ΑΣß"))

(map string-titlecase
     '("ΑΣ ΑΣΑ" "ßa ﬁn ǆa" "don't don’t" "a1b 1a a-b a_b" "a.b a:b a,b a''b" "a1,2b a1'b a.1b"
       "a^b a`b a中b aאb" "x\u301Y a\uADB" "İİ"))

(for/list ([pair '(("Straße" . "STRASSE") ("ẞ" . "ss") ("ς" . "Σ") ("ı" . "I") ("İ" . "i\u307")
                   ("ﬃ" . "FFI") ("ß" . "st"))])
  (for/list ([order (list string-ci<? string-ci=? string-ci>?)]) (order (car pair) (cdr pair))))
(list (char-ci=? #\ς #\Σ) (char-ci=? #\ı #\I) (char-ci=? #\İ #\i) (char-ci=? #\ſ #\S))

(for ([char "٣߃๓၃𝟗²½Ⅷ〇一ǅªᾈ¿։。⸮€\u600\u200D\uE000"])
  (writeln (cons char (for/list ([class? (list char-alphabetic? char-numeric? char-upper-case?
                                               char-lower-case? char-punctuation? char-graphic?)])
                        (class? char)))))
