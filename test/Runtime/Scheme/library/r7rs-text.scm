;; RUN: %check-program %s
;; The expected values are from R7RS, sections 2.4, 6.6 and 6.7.
(import (scheme base) (scheme char) (scheme read) (scheme write))
(define (show value) (write value) (newline))
(define (from text) (read (open-input-string text)))

;; CHECK: (3 4 0 9 #f #f #f)
(show (map digit-value '(#\3 #\x664 #\xAE6 #\x1D7E1 #\xEA6 #\xB2 #\a)))

;; CHECK-NEXT: (7 127 27 0 955)
(show (map char->integer (from "(#\\alarm #\\delete #\\escape #\\null #\\x03BB)")))

;; CHECK-NEXT: ("λx" "ab" "ab" "|")
(show (from "(\"\\x03BB;x\" \"a\\\n   b\" \"a\\ \t\r\n b\" \"\\|\")"))

;; CHECK-NEXT: #0=(a b c . #0#)
(show (from "#0=(a b c . #0#)"))

;; CHECK-NEXT: (#0=(a b c . #0#) #t #f)
(let ((shared '(#0=(a) #0# (a))))
  (show (list '#0=(a b c . #0#)
              (eq? (car shared) (cadr shared))
              (eq? (car shared) (car (cddr shared))))))
