#lang racket/base
;; `read` at the corners of the notation, and what `write` must quote for it.
(require racket/port)

(define (read-all text)
  (with-handlers ([exn:fail? (lambda (error) 'refused)])
    (port->list read (open-input-string text))))

(for ([text '("#\\x41" "#\\u41g" "#\\u00411" "#\\U000000411" "#\\a1" "#\\12" "#\\18" "#\\1011"
              "#\\400" "#\\space1" "#\\SPACE" "#\\λx" "#\\ab" "#\\ug" "#\\(a" "#\\uD800" "#\\"
              "\"\\x41;\"" "\"\\x414\"" "\"\\377\\1234\"" "\"\\400\"" "\"\\ud83d\\ude00\""
              "\"\\ud83d\"" "\"\\ude00\"" "\"\\U110000\"" "\"a\\\n  b\"" "\"a\\\r\n b\""
              "\"a\\ \n b\"" "\"\\|\"" "\"\\'\"" "\"a\\"
              "\uFEFFa" "a\uFEFFb" "a\\" "|a" "#!/x\n1" "#! x\\\ny\n1" "#|a|#|b|" "#;#;a b c"
              "#<<E\na\n E\nE\nb" "#<<E\nE" "#<<\na\n\n" "#<<E\na" "#<a"
              "#3(1 2)" "#2()" "#1(1 2)" "#(1 . 2)" "#(1 . 2 . 3)" "(1 . 2 . 3 4)"
              "#t1" "#T #F" "#TRUE" "#HASH[(a . 1)]" "#: #:1 #% #'a #,@b"
              "1#.# 1#/2 1/2# 1#.1 #e1# #i-0 +inf.f 1+0i 1@0 #x1s2 1/2e2" "1/0" "#e+inf.0"
              "#0=(a . #0#)" "#1=#(a #1# #&#1# '#1#)" "#0=(#1=(#0# . #1#) #1#)" "#0=#2(#0#)"
              "#0=#hash((a . #0#))" "#0=(#1=#0# #1#)" "(#;#0=a #0#)" "(#0=0 #0#)"
              "#0#" "#0=#0#" "(#0=a #0=b)" "#0=a #0#" "#123456789=a")])
  (printf "~s ~s\n" text (read-all text)))

(let ([shared (car (read-all "(#7=(a) #7# (a))"))])
  (list (eq? (car shared) (cadr shared)) (eq? (car shared) (caddr shared))))

(define names
  '("+i" "-I" "1+i" "1@2" "+inf.0i" "1/0" "1/0+i" "1#" "1t2" "+inf.t" "+inf.f" "1e400" "." "" "#"
    "#a" "#a|" "a\uFEFFb"
    ;; These need nothing.
    "i" "1+" "+" "+i+i" "1@" "1e" "1/#" ".." "#%a" "a#" "1.0t0+i"))
(for ([make (list string->symbol string->keyword)])
  (define text (format "~s" (map make names)))
  (displayln text)
  (writeln (equal? (read-all text) (list (map make names)))))

;; A message does not hold all of a long token.
(with-handlers ([exn:fail:read? (lambda (error) (< (string-length (exn-message error)) 1000))])
  (read (open-input-string (string-append "#q" (make-string 5000 #\a)))))
