;; R7RS's procedures, where racket/base lacks them or gives them another meaning.

(%module r7rs)

;;; Numbers

(define exact inexact->exact)
(define inexact exact->inexact)
(define exact-integer-sqrt integer-sqrt/remainder)
(define truncate/ quotient/remainder)
(define truncate-quotient quotient)
(define truncate-remainder remainder)
(define floor-remainder modulo)

(define (floor-quotient dividend divisor) (quotient (- dividend (modulo dividend divisor)) divisor))
(define (floor/ dividend divisor) (values (floor-quotient dividend divisor) (modulo dividend divisor)))
(define (square number) (* number number))
(define (finite? number) (%expect 'finite? number? number) (rational? number))

;;; Lists

(define (set-car! pair value) (%set-car! pair value))
(define (set-cdr! pair value) (%set-cdr! pair value))
(define (list-set! items index value) (%set-car! (%drop 'list-set! items index) value))

(define (list-copy items)
  (if (pair? items) (cons (car items) (list-copy (cdr items))) items))

(%export make-list %r7rs-make-list)
(%export map %r7rs-map)
(%export for-each %r7rs-for-each)

(define (%r7rs-make-list count [value (void)]) (make-list count value))

;; Cuts lists, of which some may be circular, to the length of the shortest.
(define (%cut-to-shortest who lists)
  (let loop ([rests lists] [size 0])
    (if (andmap pair? rests)
        (loop (%cdrs rests) (+ size 1))
        (map (lambda (items rest)
               (unless (pair? rest) (%check-list who items))
               (take items size))
             lists rests))))

(define-syntax-rule (%define-to-shortest name traverse state ...)
  (define name
    (case-lambda
      [(procedure state ... items) (traverse procedure state ... items)]
      [(procedure state ... items . more)
       (apply traverse procedure state ... (%cut-to-shortest 'traverse (cons items more)))])))

(%define-to-shortest %r7rs-map map)

(define (%expect-ends who rests)
  (for-each (lambda (rest) (unless (pair? rest) (%check-list who rest))) rests))

;; The same for a procedure that may stop early, and so must not copy the lists. It
;; goes on while `(goes-on? result)`, and gives `(finish result)` for the last one.
(define-syntax-rule (%define-search name traverse goes-on? finish if-empty)
  (define name
    (case-lambda
      [(procedure items) (traverse procedure items)]
      [(procedure items . more)
       (let ([lists (cons items more)])
         (if (%same-lengths? lists)
             (apply traverse procedure lists)
             (finish (%search-to-shortest 'traverse procedure lists goes-on? if-empty))))])))

(define (%same-lengths? lists)
  (and (andmap list? lists)
       (let ([size (%check-list 'length (car lists))])
         (andmap (lambda (items) (eq? (%check-list 'length items) size)) (cdr lists)))))

(define (%search-to-shortest who procedure lists goes-on? last)
  (if (andmap pair? lists)
      (let ([result (%pack (apply procedure (%cars lists '())))])
        (if (goes-on? result)
            (%search-to-shortest who procedure (%cdrs lists) goes-on? result)
            (%unpack result)))
      (begin (%expect-ends who lists) (%unpack last))))

(%define-search %r7rs-for-each for-each (lambda (result) #t) %discard (void))
(define-syntax-rule (%discard form) (begin form (void)))

;;; Characters, strings and vectors

(%export string-copy %r7rs-string-copy)
(%export string->list %r7rs-string->list)
(%export string-fill! %r7rs-string-fill!)
(%export vector->list %r7rs-vector->list)
(%export vector-fill! %r7rs-vector-fill!)
(%export vector-map %r7rs-vector-map)

(define (digit-value char) (%digit-value char))

(define (%r7rs-string-copy text [start 0] [end (%string-size 'string-copy text)])
  (substring text start end))

(define %r7rs-string->list
  (case-lambda
    [(text) (string->list text)]
    [(text . range) (string->list (apply substring text range))]))

(define %r7rs-vector->list
  (case-lambda
    [(items) (vector->list items)]
    [(items . range) (vector->list (apply vector-copy items range))]))

(define (%r7rs-string-fill! text char [start 0] [end (%string-size 'string-fill! text)])
  (string-copy! text start (make-string (- end start) char)))

(define %r7rs-vector-fill!
  (case-lambda
    [(items value) (vector-fill! items value)]
    [(items value start) (%r7rs-vector-fill! items value start (vector-length items))]
    [(items value start end) (vector-copy! items start (make-vector (- end start) value))]))

(define (string->vector text . range) (list->vector (apply %r7rs-string->list text range)))
(define (vector->string items . range) (list->string (apply %r7rs-vector->list items range)))

(define (string-map procedure . strings)
  (list->string (apply %r7rs-map procedure (map string->list strings))))

(define string-for-each
  (case-lambda
    [(procedure text)
     (for ([index (in-range (%string-size 'string-for-each text))])
       (procedure (string-ref text index)))]
    [(procedure . strings) (apply %r7rs-for-each procedure (map string->list strings))]))

(define %r7rs-vector-map
  (case-lambda
    [(procedure items) (vector-map procedure items)]
    [(procedure . vectors) (list->vector (apply %r7rs-map procedure (map vector->list vectors)))]))

(define vector-for-each
  (case-lambda
    [(procedure items)
     (for ([index (in-range (%vector-size 'vector-for-each items))])
       (procedure (vector-ref items index)))]
    [(procedure . vectors) (apply %r7rs-for-each procedure (map vector->list vectors))]))

;;; Ports and the system

(%export call-with-port %call-with-port)
(%export read %r7rs-read)
(%export exit %r7rs-exit)
(%export emergency-exit %r7rs-exit)

(define textual-port? port?)
(define flush-output-port flush-output)
(define write-simple write)
(define get-environment-variable getenv)

(define (%r7rs-read [port (%input)]) (%read-r7rs port))
(define (%read-graph text) (%read-r7rs (open-input-string text)))
(define (eof-object) (%eof))
(define (close-port port) (%expect 'close-port port? port) (%close-port port))
(define (command-line) (%command-line))
(define (%r7rs-exit [status #t]) (exit (or status 1)))

(define (current-second) (/ (%real-clock) 1000))
(define (current-jiffy) (%whole (* (%steady-clock) 1000)))
(define (jiffies-per-second) 1000000)
